// Schäfer and Turek's duct with a cylinder across it (3D-1Z). Mesh it with: gmsh -3 -order 2 -format msh41 -bin cylinder-3d.geo
DefineConstant[near = 0.0115, middle = 0.05, far = 0.2];
Point(1) = {0, 0, 0, 2 * middle};
Point(2) = {2.5, 0, 0, far};
Point(3) = {2.5, 0.41, 0, far};
Point(4) = {0, 0.41, 0, 2 * middle};
Point(5) = {0.5, 0.2, 0, near};
Point(6) = {0.55, 0.2, 0, near};
Point(7) = {0.5, 0.25, 0, near};
Point(8) = {0.45, 0.2, 0, near};
Point(9) = {0.5, 0.15, 0, near};
Point(10) = {0.55, 0, 0, middle};
Point(11) = {0.55, 0.41, 0, middle};
Line(1) = {1, 10};
Line(2) = {10, 2};
Line(3) = {2, 3};
Line(4) = {3, 11};
Line(5) = {11, 4};
Line(6) = {4, 1};
Circle(7) = {6, 5, 7};
Circle(8) = {7, 5, 8};
Circle(9) = {8, 5, 9};
Circle(10) = {9, 5, 6};
Curve Loop(1) = {1:6};
Curve Loop(2) = {7:10};
Plane Surface(1) = {1, 2};

// Six layers of tetrahedra, thinner at the side walls. The result lists the far side, the volume, and a surface for each curve.
made() = Extrude {0, 0, 0.41} {Surface{1}; Layers{{1, 1, 1, 1, 1, 1}, {0.08, 0.25, 0.5, 0.75, 0.92, 1}};};
Physical Surface("inlet") = {made(7)};
Physical Surface("outlet") = {made(4)};
Physical Surface("walls") = {1, made(0), made(2), made(3), made(5), made(6)};
Physical Surface("cylinder") = {made({8:11})};
Physical Volume("fluid") = {made(1)};
