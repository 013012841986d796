// A quarter of a pipe in two layers.
Point(1) = {0, 0, 0};
radii[] = {0.02, 0.03, 0.05};
For i In {1:3}
  Point(10 + i) = {radii[i - 1], 0, 0, 0.001};
  Point(20 + i) = {0, radii[i - 1], 0, 0.001};
  Circle(i) = {10 + i, 1, 20 + i};
EndFor
For i In {1:2}
  Line(10 + i) = {10 + i, 11 + i};
  Line(20 + i) = {21 + i, 20 + i};
  Curve Loop(i) = {10 + i, i + 1, 20 + i, -i};
  Plane Surface(i) = {i};
EndFor
Physical Surface("steel") = {1};
Physical Surface("lagging") = {2};
Physical Curve("bore") = {1};
Physical Curve("skin") = {3};
