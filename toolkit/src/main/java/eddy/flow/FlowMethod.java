package eddy.flow;

/** A method for flows. */
public interface FlowMethod extends Method<Flow, FlowSolution> {}
