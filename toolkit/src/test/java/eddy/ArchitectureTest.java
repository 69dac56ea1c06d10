package eddy;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import eddy.core.internal.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ArchitectureTest {
    private static final List<String> LAYERS = List.of(
            "core",
            "plot",
            "expr",
            "linalg",
            "mesh",
            "fem",
            "particles",
            "volumes",
            "time",
            "flow",
            "methods",
            "study",
            "notebook");
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("eddy");

    private static String[] packages(List<String> layers) {
        return layers.stream().map(layer -> "eddy." + layer + "..").toArray(String[]::new);
    }

    @Test
    void aLayerUsesOnlyEarlierOnes() {
        noClasses().should().resideOutsideOfPackages(packages(LAYERS)).check(CLASSES);
        for (int i = 1; i < LAYERS.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(LAYERS.subList(0, i)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(LAYERS.subList(i, i + 1)))
                    .check(CLASSES);
        }
    }

    private static List<JavaClass> api() {
        return CLASSES.stream()
                .filter(c -> c.isTopLevelClass()
                        && c.getModifiers().contains(JavaModifier.PUBLIC)
                        && !c.getPackageName().endsWith(".internal"))
                .toList();
    }

    /** A notebook imports all packages at once. */
    @Test
    void publicClassesHaveNamesOfTheirOwn() {
        Set<String> seen = new HashSet<>();
        for (JavaClass c : api()) assertTrue(seen.add(c.getSimpleName()), c.getName());
    }

    @Test
    void theApiShowsNoInternalTypes() {
        for (JavaClass c : api())
            for (var m : c.getCodeUnits())
                if (m.getModifiers().contains(JavaModifier.PUBLIC) && !m.isAnnotatedWith(Internal.class))
                    assertTrue(
                            m.getAllInvolvedRawTypes().stream()
                                    .noneMatch(t -> t.getPackageName().matches("eddy.*internal")),
                            m.getFullName());
    }

    @Test
    void theReferenceMethodUsesPublicTypesAlone() {
        noClasses()
                .that()
                .resideInAPackage("eddy.methods.taylorhood")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("eddy..internal")
                .check(CLASSES);
    }

    @Test
    void everyMethodPackageSaysWhatItIs() throws IOException {
        try (Stream<Path> packages = Files.list(Path.of("src/main/java/eddy/methods"))) {
            packages.filter(folder -> Files.isDirectory(folder) && !folder.endsWith("internal"))
                    .forEach(
                            folder -> assertTrue(Files.exists(folder.resolve("package-info.java")), folder.toString()));
        }
    }

    @Test
    void methodsDoNotUseEachOther() {
        slices().matching("eddy.methods.(*)..").should().notDependOnEachOther().check(CLASSES);
    }

    @Test
    void onlyTheNotebookPackageKnowsTheKernel() {
        noClasses()
                .that()
                .resideOutsideOfPackage("eddy.notebook..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.dflib..")
                .check(CLASSES);
    }
}
