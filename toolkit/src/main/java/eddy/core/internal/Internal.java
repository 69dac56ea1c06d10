package eddy.core.internal;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Public only so that Eddy's other packages can reach it. It is not part of the API, and may change in any release.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
public @interface Internal {}
