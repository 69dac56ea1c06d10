package eddy.flow;

/** A method for transport problems. */
public interface TransportMethod extends Method<Transport, TransportSolution> {}
