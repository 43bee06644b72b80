package job

// doubts lists the signs of a mask that can hardly be what was wanted, and what to try.
var doubts = []struct {
	holds func(*cut, *Report) bool
	text  string
}{
	{
		func(_ *cut, r *Report) bool { return r.ObjectPixels == 0 },
		"no object was found: mark it with --fg X,Y or a tighter --box",
	},
	{
		func(_ *cut, r *Report) bool { return r.ObjectPixels == r.Width*r.Height },
		"the object covers the whole picture: mark some background with --bg X,Y or a --box",
	},
}
