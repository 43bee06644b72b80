package volume

// The model's constants. Costs are for one cell, and contrasts are in units of noise.
// They were chosen on CT, MRI and microscope scans, under many styles of seeds.

// The coarse cut.
const (
	coarseCells = 20000 // the most, for one object
	roundReach  = 2     // in cells, by which the objects can outgrow their bounds in a round
	shapeStep   = 2     // Shapes are smooth, so they are worked out at cells so far apart.
	mostAnchors = 130   // of all classes
)

// Objects with more than thinFaces to a cell, as a vessel under three cells wide has, are cut
// again with 2^thinGrowth times the cells, at most mostThinner times.
const thinFaces, thinGrowth, mostThinner = 1.8, 2, 2

// Shapes, whose height is 1 at an object's anchors and 0 at the ground's.
const (
	shapeWeight   = 7.7   // the cost of a unit of height
	surfaceHeight = 0.417 // where a surface is expected
	lowestShape   = -0.53 // Further out the cost stops rising, so a clear object can go on.
	anchorSlack   = 0.33  // in cells

	// In the ground's own shape, all above sureGround is a source of it, and what lies
	// below nearGround shows its intensities.
	nearGround, sureGround = 1.17, 1.44

	// After each cut, the weight follows its surface's likeness, and the
	// height moves part of the way to that of its edges.
	usualLikeness, heightTrust = 0.246, 0.5
	mostShapeWeight            = 18
)

// Shapes through anchors that are only guessed count for less, and all above
// guessedCore in them shows the object's intensities.
const (
	sliceWeight, boxWeight, pointWeight, guessedCore = 9, 5, 3.2, 0.55
	// In a box, the surface is first expected at this height.
	boxHeight = 0.33
	// The ground is anchored on a rounded box of boxGround times the size. Its corners are
	// those of an ellipsoid if boxCorners is 0, and square if it is 1.
	boxGround, boxCorners = 1.26, 0.3
	// An object is expected to span boxFill of its box. The height moves by boxPull times what it lacks.
	boxFill, boxPull = 0.88, 0.7
	// offCentreOdds is how much more a place at the side of a box must stand out than its middle.
	offCentreOdds = 2
	// In a search from points, a cut is doubted by how much the log of its volume differs from
	// the last one's, and by these for each unit of its surface's likeness and for each step.
	likenessDoubt, stepDoubt = 4, 0.5
	// Between the ground's seeds, the horizon lies horizonGap times as far from the objects' as they
	// do, and no nearer to the middle than horizonRadius times their distance.
	horizonGap, horizonRadius = 1.9, 1
	// mostGrowth is the factor by which an object can really grow when the horizon is moved out.
	mostGrowth = 2
)

// Geodesic distances.
const (
	geodesicWeight   = 6.1
	geodesicContrast = 7.9 // scales a change of value before it is squared
)

// Intensities. Odds are natural logarithms.
const (
	// A histogram is blurred by a share of the noise or of its own spread, whichever is more.
	noiseBandwidth, spreadBandwidth = 0.33, 0.045
	// These shares of an object and of the ground may have any intensity.
	objectStrays, groundStrays = 0.0072, 0.013

	mildOdds, mostOdds           = 1.6, 5
	mildWeight, decisiveWeight   = 0.23, 3.6
	groundWeight, mostGroundOdds = 0.32, 4

	fineIntensity = 1.4 // On finer levels, intensities count for more.
)

// Surfaces.
const (
	smoothness, fineSmoothness = 1.5, 2.6  // in coarse cells
	edgeContrast, fineContrast = 0.89, 1.3 // halve what a surface pays
	roughnessPower             = 1.3       // how far the noise follows that of an object which is rougher than its window
	clearLikeness              = 0.2       // is the most across a surface that the scan itself shows
	leastLikeness              = 0.045     // is paid along any edge
)
