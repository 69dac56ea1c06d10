package eddy.notebook.internal;

/** Why a cell ended, as the user is to read it. Jupyter shows this class's name as that of the error. */
final class CellError extends RuntimeException {
    private static final long serialVersionUID = 1;

    CellError(String message) {
        super(message, null, false, false);
    }
}
