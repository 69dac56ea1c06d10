"""Gathers the notices and licence texts of the libraries that a package bundles."""

import re
import shutil
import zipfile
from pathlib import Path

import workspace
from workspace import BUILD, MAVEN, ROOT, TARGET, LaunchError

# A line of the list that Maven's licence plugin writes: (licence) name (group:artifact:version - address)
LISTED = re.compile(r"^ +\((?P<licence>.*)\) (?P<name>.*) \((?P<id>\S+:(?P<artifact>\S+):\S+) - (?P<url>.*)\)$", re.M)
OWN_FILE = re.compile(r"(^|/)(licen[cs]e|notice|copying)[^/]*(?<!\.class)$", re.I)
# For a jar without a text of its own: the plugin's standard texts, by the licence's name. The LGPL adds to the GPL.
STANDARD = {
    r"Apache.*2": ["apache_v2"],
    r"BSD.2": ["bsd_2"],
    r"BSD.3|^The BSD License$": ["bsd_3"],  # the latter is ARPACK's, which has three clauses
    r"\bMIT\b": ["mit"],
    r"LGPL": ["lgpl_v3", "gpl_v3"],
}
HEAD = """Eddy bundles these libraries, unchanged, in toolkit/target/lib; each can be replaced there.
The folder named after a library has its licence, and its notices if it has any.
Its address leads to its sources.
"""


def _standard(library: re.Match[str], plugin: zipfile.ZipFile) -> dict[str, bytes]:
    kinds = next((kinds for name, kinds in STANDARD.items() if re.search(name, library["licence"])), None)
    if kinds is None:
        raise LaunchError(f"no text is known for the licence of {library['id']}. Add it to STANDARD in {__file__}.")
    texts = {}
    for kind in kinds:
        entry = next(name for name in plugin.namelist() if name.startswith(f"META-INF/licenses/{kind}/license.txt"))
        text = re.sub(r"\$\{copyright.years}, \$\{copyright.holder}", "the authors of \\0", plugin.read(entry).decode())
        text = text.replace("${organizationName}", "copyright holder")
        texts[f"LICENSE-{kind}.txt"] = text.replace("\0", library["name"]).encode()
    return texts


def gather() -> Path:
    """A folder with a list of the libraries, and a folder of texts for each."""
    folder, work = TARGET / "licences", BUILD / "licences"
    for old in [folder, work]:
        shutil.rmtree(old, ignore_errors=True)
    version = re.findall(r"<licences.version>(.*)<", (ROOT / "pom.xml").read_text(encoding="utf-8"))[0]
    listing = [
        "license:add-third-party",
        "-Dlicense.includedScopes=compile,runtime",
        f"-Dlicense.outputDirectory={work}",
    ]
    texts = [
        "dependency:copy",
        f"-Dartifact=org.codehaus.mojo:license-maven-plugin:{version}",
        f"-DoutputDirectory={work}",
    ]
    workspace.call("Listing the libraries' licences", *MAVEN, "--quiet", "-pl", "toolkit", *listing, *texts)
    listed = {found["artifact"]: found for found in LISTED.finditer((work / "THIRD-PARTY.txt").read_text("utf-8"))}
    lines = [HEAD]
    with zipfile.ZipFile(work / f"license-maven-plugin-{version}.jar") as plugin:
        for path in sorted((BUILD / "lib").glob("*.jar")):
            if path.stem not in listed:
                raise LaunchError(f"Maven lists no licence for {path.name}.")
            library = listed[path.stem]
            with zipfile.ZipFile(path) as jar:
                files = {Path(name).name: jar.read(name) for name in jar.namelist() if OWN_FILE.search(name)}
            if all(name.lower().startswith("notice") for name in files):
                files |= _standard(library, plugin)
            for name, content in files.items():
                workspace.write(folder / path.stem / name, content)
            lines.append(
                f"{path.stem}: {library['name']} ({library['id']})\n  {library['licence']}\n  {library['url']}"
            )
    workspace.write(folder / "README.txt", "\n".join(lines) + "\n")
    return folder
