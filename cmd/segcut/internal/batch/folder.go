package batch

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
)

var (
	outputKinds = strings.Fields(".mask .cutout .alpha .overlay .unsure")
	// Photos have these words in their names too, so only a PNG is taken for an output.
	outputEndings = strings.Fields(".objects.png .labels.png")

	// hintKinds gives, for the KIND of a file NAME.KIND.EXT, where its path goes.
	hintKinds = map[string]func(*Item) *string{
		".hints":     func(it *Item) *string { return &it.HintsPath },
		".scribbles": func(it *Item) *string { return &it.hints.Scribbles },
		".trimap":    func(it *Item) *string { return &it.hints.Trimap },
		".init-mask": func(it *Item) *string { return &it.hints.InitMask },
	}
)

// A walker finds the pictures of a folder tree.
type walker struct {
	List
	avoided []fs.FileInfo // the output folder and the shared files
	earlier []string      // the output folders of other batches, whose outlines are no boxes
	pending []string      // folders, from the root
}

func walk(ctx context.Context, root, out string, shared []string) (*List, error) {
	w := &walker{List: List{root: root}, pending: []string{"."}}
	for _, name := range append([]string{out}, shared...) {
		if info, err := os.Stat(name); err == nil {
			w.avoided = append(w.avoided, info)
		}
	}
	for ; len(w.pending) > 0 && ctx.Err() == nil; w.pending = w.pending[1:] {
		w.list(ctx, w.pending[0])
	}
	if len(w.items) == 0 && ctx.Err() == nil {
		return nil, fmt.Errorf("%s: the folder holds no pictures: check the name, or list the files in a CSV manifest", root)
	}
	return &w.List, ctx.Err()
}

func (w *walker) item(image string) *Item {
	return &Item{Path: filepath.Join(w.root, filepath.FromSlash(image)), image: image, name: stem(image)}
}

// list adds the pictures of one folder, and queues the folders inside it.
func (w *walker) list(ctx context.Context, folder string) {
	self := w.item(folder)
	entries, err := os.ReadDir(self.Path)
	if err != nil {
		self.name, self.err = folder+"/", fmt.Errorf("%s: cannot list the folder (%w): check its permissions", self.Path, errors.Unwrap(err))
		w.items = append(w.items, self)
	}
	if folder != "." && slices.ContainsFunc(entries, isRecord) {
		w.earlier = append(w.earlier, folder+"/")
	}
	written := slices.ContainsFunc(w.earlier, func(out string) bool { return strings.HasPrefix(folder+"/", out) })
	var pictures []*Item
	hints := map[string][]string{} // paths, by their folded NAME
	for _, entry := range entries {
		it, lower := w.item(path.Join(folder, entry.Name())), strings.ToLower(entry.Name())
		ending, kind := path.Ext(lower), path.Ext(stem(lower))
		picture := input.NamesPicture(ending)
		switch {
		case lower[0] == '.' || w.avoids(entry, it.Path):
		case entry.IsDir():
			w.pending = append(w.pending, it.image)
		case entry.Type()&fs.ModeSymlink != 0 && isFolder(it.Path):
			w.Warnings = append(w.Warnings, it.Path+": a link to a folder is not followed: run a batch on it too")
		case kind+ending == ".hints.json" || picture && kind != ".hints" && hintKinds[kind] != nil:
			name := fold(stem(stem(entry.Name())))
			hints[name] = append(hints[name], it.Path)
		case !written && (ending == ".txt" || ending == ".json") && !strings.HasSuffix(stem(lower), outlinesKind):
			w.texts = append(w.texts, it.Path)
		case slices.Contains(outputKinds, kind) && picture, slices.Contains(outputEndings, kind+ending):
		case picture, ending == "" && headerPixels(ctx, it.Path) > 0:
			pictures = append(pictures, it)
		}
	}
	w.pair(pictures, hints)
	w.items = append(w.items, pictures...)
}

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

// avoids compares names first, so that most files cost no system call.
func (w *walker) avoids(entry fs.DirEntry, name string) bool {
	return slices.ContainsFunc(w.avoided, func(avoided fs.FileInfo) bool {
		if entry.Type().IsRegular() && entry.Name() != avoided.Name() {
			return false
		}
		info, err := os.Stat(name)
		return err == nil && os.SameFile(info, avoided)
	})
}

// pair gives a.jpg the hints called a.jpg.KIND.EXT, or if there are none, a.KIND.EXT.
func (w *walker) pair(pictures []*Item, hints map[string][]string) {
	unused := maps.Clone(hints)
	for _, it := range pictures {
		name := path.Base(it.image)
		if hints[fold(name)] == nil {
			name = stem(name)
		}
		delete(unused, fold(name))
		for _, file := range preferCase(hints[fold(name)], name) {
			field := hintKinds[strings.ToLower(path.Ext(stem(file)))](it)
			if *field != "" {
				it.err = fmt.Errorf("%s: both %s and %s are its hints: remove one", it.Path, filepath.Base(*field), filepath.Base(file))
			}
			*field = file
		}
	}
	for _, name := range slices.Sorted(maps.Keys(unused)) {
		w.Warnings = append(w.Warnings, unused[name][0]+": no picture uses these hints: give both files the same NAME")
	}
}

// preferCase returns the hint files that spell name exactly, or all if none does.
func preferCase(files []string, name string) []string {
	exact := slices.DeleteFunc(slices.Clone(files), func(file string) bool { return stem(stem(filepath.Base(file))) != name })
	if len(exact) == 0 {
		return files
	}
	return exact
}
