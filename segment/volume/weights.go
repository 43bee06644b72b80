package volume

// The model's constants. Costs are for one cell, and contrasts are in units of noise.
// They were chosen on CT, MRI and microscope scans, under several styles of seeds.

// The coarse cut.
const (
	coarseCells = 20000 // the most, for one object
	rounds      = 3
)

// Shapes, whose height is 1 at an object's anchors and 0 at the ground's.
const (
	shapeWeight   = 8.5  // the cost of a unit of height
	surfaceHeight = 0.41 // where a surface is expected
	lowestShape   = -0.6 // Further out the cost stops rising, so a clear object can go on.
	anchorSlack   = 0.3  // in cells

	// In the ground's own shape, all above sureGround is a source of it, and what lies
	// below nearGround shows its intensities.
	nearGround, sureGround = 1.08, 1.4

	// After each cut, the weight follows a power of its surface's likeness, and the
	// height moves part of the way to that of its edges.
	usualLikeness, likenessPower, heightTrust = 0.31, 1.3, 0.5
)

// Geodesic distances.
const (
	geodesicWeight   = 4.5
	geodesicContrast = 4.5 // scales a change of value before it is squared
)

// Intensities. Odds are natural logarithms.
const (
	// A histogram is blurred by a share of the noise or of its own spread, whichever is more.
	noiseBandwidth, spreadBandwidth = 0.4, 0.07
	// These shares of an object and of the ground may have any intensity.
	objectStrays, groundStrays = 0.007, 0.02

	mildOdds, mostOdds           = 1.7, 5
	mildWeight, decisiveWeight   = 0.15, 3.4
	groundWeight, mostGroundOdds = 0.33, 4

	// On finer levels, values are blurred by a share of a cell, and count for more.
	fineBlur, fineIntensity = 0.25, 1.6
)

// Surfaces.
const (
	smoothness, fineSmoothness = 1.2, 2.8 // in coarse cells
	edgeContrast               = 1.1      // halves what a surface pays
	roughnessPower             = 0.8      // how far the noise follows that of an object which is rougher than its window
	leastLikeness              = 0.06     // is paid along any edge
)
