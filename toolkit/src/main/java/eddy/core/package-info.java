/** What every layer needs: errors, threads, progress and points. */
package eddy.core;
