package eddy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Java passes over a compiler command that names no method, so the kernel's options are held to the code here. */
@Tag("slow")
class JvmOptionsTest {
    private static final List<JavaMethod> METHODS = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("eddy").stream()
                    .flatMap(c -> c.getMethods().stream())
                    .toList();

    /** The patterns of Eddy's methods in the commands that start so. */
    private static List<String> patterns(String command) throws IOException {
        return Files.readAllLines(Path.of("../environment/kernel/jvm.options")).stream()
                .filter(line -> line.startsWith("-XX:CompileCommand=" + command))
                .flatMap(line -> Arrays.stream(line.split(",", -1)))
                .filter(word -> word.startsWith("eddy."))
                .toList();
    }

    private static boolean matches(String pattern, JavaMethod method) {
        return (method.getOwner().getName() + "::" + method.getName())
                .matches(Arrays.stream(pattern.split("\\*", -1))
                        .map(Pattern::quote)
                        .collect(Collectors.joining(".*")));
    }

    @Test
    void everyCommandNamesAMethod() throws IOException {
        List<String> named =
                patterns("").stream().filter(p -> !p.contains("lambda$")).toList();
        assertFalse(named.isEmpty());
        assertEquals(
                List.of(),
                named.stream()
                        .filter(p -> METHODS.stream().noneMatch(m -> matches(p, m)))
                        .toList());
    }

    @Test
    void noVectorKernelIsInlined() throws IOException {
        List<String> kept = patterns("dontinline");
        List<JavaMethod> kernels = METHODS.stream()
                .filter(m -> m.getMethodCallsFromSelf().stream()
                        .anyMatch(call -> call.getName().equals("intoArray")))
                .toList();
        assertFalse(kernels.isEmpty());
        assertEquals(
                List.of(),
                kernels.stream()
                        .filter(m -> kept.stream().noneMatch(p -> matches(p, m)))
                        .map(JavaMethod::getFullName)
                        .toList());
    }
}
