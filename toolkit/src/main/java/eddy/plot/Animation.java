package eddy.plot;

import eddy.core.EddyException;
import eddy.core.Progress;
import eddy.core.internal.Output;
import eddy.core.internal.Require;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Figures shown one after another, in a notebook or as a GIF. Give pictures one {@link Picture#range}, so that colours keep their meaning. */
public final class Animation {
    private final List<Figure> frames;
    private final double secondsPerFrame;

    private Animation(List<Figure> frames, double secondsPerFrame) {
        this.frames = frames;
        this.secondsPerFrame = secondsPerFrame;
    }

    /** An endless loop of ten frames a second. */
    public static Animation of(List<? extends Figure> frames) {
        Require.atLeast("number of frames", frames.size(), 1);
        return new Animation(List.copyOf(frames), 0.1);
    }

    /** At another speed. */
    public Animation framesPerSecond(double rate) {
        return new Animation(frames, 1 / Require.positive("frame rate", rate));
    }

    /** Writes a file whose name ends in .gif. */
    public void save(String file) {
        if (!Output.extension(file).equals("gif"))
            throw new EddyException("Cannot save an animation as \"" + file + "\". End the name in .gif.");
        Output.write(Path.of(file), gif());
    }

    /** The animation as a GIF. */
    public byte[] gif() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ImageWriter writer = ImageIO.getImageWritersByFormatName("gif").next();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes);
                Progress progress = Progress.start("Drawing frames")) {
            writer.setOutput(out);
            writer.prepareWriteSequence(null);
            for (int i = 0; i < frames.size(); i++) {
                progress.update((double) i / frames.size());
                BufferedImage image = frames.get(i).image();
                writer.writeToSequence(new IIOImage(image, null, timing(writer, image, i == 0)), null);
            }
            writer.endWriteSequence();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            writer.dispose();
        }
        return bytes.toByteArray();
    }

    private IIOMetadata timing(ImageWriter writer, BufferedImage image, boolean first) throws IOException {
        IIOMetadata metadata = writer.getDefaultImageMetadata(ImageTypeSpecifier.createFromRenderedImage(image), null);
        IIOMetadataNode root = (IIOMetadataNode) metadata.getAsTree(metadata.getNativeMetadataFormatName());
        ((IIOMetadataNode) root.getElementsByTagName("GraphicControlExtension").item(0))
                .setAttribute(
                        "delayTime", Long.toString(Math.min(60_000, Math.max(2, Math.round(100 * secondsPerFrame)))));
        // Without the default colour table, the writer fits one to the image.
        if (root.getElementsByTagName("LocalColorTable").getLength() > 0)
            root.removeChild(root.getElementsByTagName("LocalColorTable").item(0));
        if (first) {
            IIOMetadataNode loop = new IIOMetadataNode("ApplicationExtension");
            loop.setAttribute("applicationID", "NETSCAPE");
            loop.setAttribute("authenticationCode", "2.0");
            loop.setUserObject(new byte[] {1, 0, 0});
            root.appendChild(new IIOMetadataNode("ApplicationExtensions")).appendChild(loop);
        }
        metadata.setFromTree(metadata.getNativeMetadataFormatName(), root);
        return metadata;
    }

    @Override
    public String toString() {
        return "[animation of " + frames.size() + " frames]";
    }
}
