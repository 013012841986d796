Point(1) = {0, 0, 0, 0.3}; Point(2) = {1, 0, 0, 0.3}; Point(3) = {1, 0.5, 0, 0.3};
Point(4) = {0, 0.5, 0, 0.3}; Point(5) = {1, 1, 0, 0.3}; Point(6) = {0, 1, 0, 0.3};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {3, 5}; Line(6) = {5, 6}; Line(7) = {6, 4};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Curve Loop(2) = {-3, 5:7}; Plane Surface(2) = {2};
Physical Surface("belt") = {1}; Physical Surface("roof") = {2};
Physical Curve("in") = {4}; Physical Curve("out") = {2}; Physical Curve("top") = {6};
