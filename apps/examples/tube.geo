// A tube in the channel of Schaefer and Turek's benchmark 2D-1 (1996), in that benchmark's units.
//   gmsh -2 tube.geo -o tube.msh
// Add "-clscale 0.5" for cells of half the size.
near = 0.008;
far = 0.035;

Point(1) = {0, 0, 0};
Point(2) = {2.2, 0, 0};
Point(3) = {2.2, 0.41, 0};
Point(4) = {0, 0.41, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};

// The outside of the tube is curves 10 to 13, and its bore 20 to 23.
Point(5) = {0.2, 0.2, 0};
radii[] = {0.05, 0.03};
For ring In {1:2}
  r = radii[ring - 1];
  For i In {0:3}
    Point(10 * ring + i) = {0.2 + r * Cos(i * Pi / 2), 0.2 + r * Sin(i * Pi / 2), 0};
  EndFor
  For i In {0:3}
    Circle(10 * ring + i) = {10 * ring + i, 5, 10 * ring + (i + 1) % 4};
  EndFor
  Curve Loop(1 + ring) = {10 * ring:10 * ring + 3};
EndFor

Plane Surface(1) = {1, 2};
Plane Surface(2) = {2, 3};
Physical Surface("air") = {1};
Physical Surface("tube") = {2};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("bore") = {20:23};

// Cells grow with the distance from the tube.
Field[1] = MathEval;
Field[1].F = Sprintf("Min(%g, %g + 0.06 * Max(0, Sqrt((x - 0.2)^2 + (y - 0.2)^2) - 0.05))", far, near);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
