package eddy.study;

/** How a computed number stands to the printed one. Only the first grade counts as reproduced. */
enum Grade {
    /** It passes its rule, and lies within 5%. */
    CLOSE,
    /** It passes its rule, which allows more than 5%. */
    LOOSE,
    /** It passes, but is a size or a count of the set-up, and no result. */
    SETUP,
    /** It passes, with a variant of the method that was fitted to the printed numbers. */
    FITTED,
    DIFFERS,
    NOT_RUN
}
