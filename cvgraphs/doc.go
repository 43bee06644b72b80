// Package cvgraphs turns costs on pixels into networks, and cuts back into labels.
//
// Pixels are numbered by rows: (x, y) is x + y*width. A [Binary] gives each one
// of two labels, so that the sum of the data costs of all pixels, and of the
// smoothness costs of neighbours whose labels differ, is least (Boykov and
// Jolly, 2001).
//
//	  source = object
//	 /    |    \          the cost of being background
//	p --- q --- r         the cost of differing
//	 \    |    /          the cost of being object
//	sink = background
//
// # Several labels
//
// A [BVZ] gives each pixel one of many labels by a series of such cuts. In an
// expansion each pixel keeps its label or takes α; in a swap the pixels with α
// or β choose between those two. Its costs are integers, and are not scaled.
//
//	  source = take α
//	 /    |    \          what the pixel saves by taking α
//	p --- q --- r         what is left to pay if only one of two does
//	 \    |    /          what it saves by keeping its label
//	sink = keep
//
// A [Voxels] does either for a volume, where a surface pays for its area.
//
// # Scale
//
// Capacities are integers, so each cost of a [Binary] or an [Abstaining] is
// multiplied by a scale and rounded. If none is given, whole numbers are taken as
// they are, and any others are kept to a millionth of the largest smoothness cost.
// Solvers are fastest with a scale that keeps those costs at most 2047.
//
// A cost that is NaN, or beyond [MaxCapacity] at the given scale, and a negative
// smoothness cost, are errors that name the pixel.
package cvgraphs
