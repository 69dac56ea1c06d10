/**
 * The blocks that methods are built from, Eddy's and your own: a flow's {@link eddy.flow.kit.Variables} and their
 * {@link eddy.flow.kit.Sources}, its boundary data at a method's {@link eddy.flow.kit.BoundarySites}, the {@link
 * eddy.flow.kit.PressurePoisson} solve, {@link eddy.flow.kit.StepLimits}, sets of {@link eddy.flow.kit.Features},
 * and whole simulations in {@link eddy.flow.kit.MixedElements}.
 */
package eddy.flow.kit;
