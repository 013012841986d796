// The tube example's channel, with a hole in place of the tube.
Include "../../../apps/examples/tube.geo";
Delete Physicals;
Physical Surface("fluid") = {1};
Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("cylinder") = {10:13};
