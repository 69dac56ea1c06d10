package eddy.flow.internal;

import eddy.flow.Conditions;
import eddy.flow.kit.BoundarySites;
import eddy.volumes.internal.CellVolumes;
import java.util.Arrays;

/** The boundary of cell-centred finite volumes. */
public final class CellBoundary {
    private CellBoundary() {}

    /** A site at the centre of each boundary face, in the grid's order. Its unknown is the cell beside it. */
    public static BoundarySites sites(CellVolumes grid, Conditions conditions) {
        int[] faces = Arrays.copyOfRange(grid.meshFace, grid.interior, grid.faces);
        return BoundarySites.inOrder(
                grid.mesh,
                conditions,
                faces,
                b -> new BoundarySites.Site(
                        grid.mesh.faces().cell(faces[b], 0), CellVolumes.at(grid.faceCentre, grid.interior + b)));
    }
}
