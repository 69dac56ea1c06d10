/** Problems that are stated once and solved by any method, the interfaces of those methods, and their solutions. */
package eddy.flow;
