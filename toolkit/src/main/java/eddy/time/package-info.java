/** The time loop that every method runs in. */
package eddy.time;
