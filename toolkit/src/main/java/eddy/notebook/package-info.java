/** Help, rich display and the kernel; the only package that knows Jupyter. */
package eddy.notebook;
