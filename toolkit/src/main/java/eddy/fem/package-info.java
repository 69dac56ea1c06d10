/** Finite elements: spaces, fields, weak forms, their assembly, and equations. */
package eddy.fem;
