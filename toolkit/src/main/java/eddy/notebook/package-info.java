/** Rich display in the JJava kernel; the only package that knows it. */
package eddy.notebook;
