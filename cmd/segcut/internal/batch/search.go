package batch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
)

// This file looks in a folder for boxes that nobody named. They only take the place of
// a guess: a picture that has hints is cut by those, and one that has neither is still cut.

// FindBoxes looks in the folder for COCO files, and for each picture's YOLO or labelme file.
func (l *List) FindBoxes(ctx context.Context) error {
	if l.manifest {
		return nil
	}
	pictures := l.items
	var loose []string // files of one picture's boxes
	for _, file := range l.texts {
		switch format, _ := annotation.Recognise(ctx, file); format {
		case annotation.COCO:
			set, err := l.matchSet(ctx, file)
			if err != nil {
				return fmt.Errorf("%w; to choose the boxes, add --boxes FILE or --no-boxes", err)
			}
			if !slices.ContainsFunc(set.pairs, func(pair annotation.Pair) bool { return pair.Path != "" }) {
				l.warn("%s: none of its pictures is in the folder, so it is not used: check their names", file)
			} else if err := l.useSet(set); err != nil {
				l.warn("%v, so no boxes are used: choose them with --boxes FILE", err)
				l.forgetBoxes(pictures)
				return nil
			}
		case annotation.YOLO, annotation.Labelme:
			loose = append(loose, file)
		}
	}
	l.findOwn(ctx)
	used := map[string]bool{}
	for _, it := range l.items {
		if it.labels != nil {
			l.FoundBoxes, used[absolute(it.labels.file)] = true, true
			it.hintsRule = it.hasHints()
		}
	}
	if !l.FoundBoxes {
		return ctx.Err()
	}
	for _, file := range loose {
		if !used[absolute(file)] {
			l.warn("%s: no picture uses these boxes: give both files the same NAME", file)
		}
	}
	l.warnOf((*Item).bare, l.root, "pictures that have no boxes get the mask of their subject, and no outline", "to leave them out, name the boxes with --boxes")
	return ctx.Err()
}

// forgetBoxes goes back to the items that there were before any boxes.
func (l *List) forgetBoxes(pictures []*Item) {
	l.items = pictures
	for _, it := range pictures {
		it.labels, it.boxes = nil, nil
	}
}

// findOwn gives each picture that no data set lists its own file. One that does not look
// like boxes, or is empty, counts only among others that do.
func (l *List) findOwn(ctx context.Context) {
	doubtful, found := map[*Item]string{}, false
	for _, it := range l.items {
		for _, file := range annotation.Beside(it.Path) {
			if it.labels != nil || it.err != nil || l.wrote(ctx, file) {
				continue
			}
			format, perhaps := annotation.Recognise(ctx, file)
			switch inLabels := filepath.Dir(file) != filepath.Dir(it.Path); {
			case format == annotation.YOLO, format == annotation.Labelme:
				l.useOwn(ctx, it, file)
				found = true
			case doubtful[it] == "" && (perhaps || inLabels):
				doubtful[it] = file
			}
		}
	}
	for _, it := range l.items {
		file := doubtful[it]
		if file == "" || it.labels != nil {
			continue
		}
		if found {
			l.useOwn(ctx, it, file)
		} else if info, err := os.Stat(file); err == nil && info.Size() > 0 {
			l.warn("%s: it has no YOLO boxes, which are fractions of the picture, so it and its like are not used: give pixels as CSV, with --boxes", file)
			return
		}
	}
}

// setOutlinesApart keeps the outlines that earlier runs wrote into the output folder from
// passing for boxes, since that may be the pictures' folder.
func (l *List) setOutlinesApart(ctx context.Context, out string) {
	l.outlined = map[string][]string{}
	_ = readRecords(out, func(entry *Entry) { // Run reports an error.
		if file, ok := entry.Outputs["outline"]; ok {
			place := l.places.of(from(out, file.Path))
			l.outlined[place] = append(l.outlined[place], file.SHA256)
		}
	})
	l.texts = slices.DeleteFunc(l.texts, func(file string) bool { return l.wrote(ctx, file) })
}

// wrote reports whether a file is an earlier run's outline, which nobody has changed since.
func (l *List) wrote(ctx context.Context, file string) bool {
	known := l.outlined[l.places.of(file)]
	if known == nil {
		return false
	}
	digest, err := Digest(ctx, file)
	return err == nil && slices.Contains(known, digest)
}
