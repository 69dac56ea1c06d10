/** The list of methods. Each has a package of its own below this one, and they share code only through earlier layers. */
package eddy.methods;
