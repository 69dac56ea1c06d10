package eddy;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final List<String> LAYERS = List.of(
            "core",
            "expr",
            "linalg",
            "plot",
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
