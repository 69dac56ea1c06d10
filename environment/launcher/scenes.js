// Makes each 3D scene of a page turn and zoom. Without WebGL its still picture stays.
if (document.createElement("canvas").getContext("webgl")) {
  for (const scene of document.querySelectorAll(".scene")) {
    const figure = JSON.parse(scene.querySelector("script").textContent);
    const plot = scene.appendChild(document.createElement("div"));
    Plotly.newPlot(plot, figure.data, figure.layout, { ...figure.config, responsive: true })
      .then(() => scene.querySelector("img").remove());
  }
}
