package batch

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
)

// choose returns the shard's items, each with the newest entry that any shard wrote for it.
func (r *runner) choose(items []*Item) ([]*assignment, error) {
	newest, err := newestEntries(r.Out)
	if err != nil {
		return nil, err
	}
	var assigned []*assignment
	for _, it := range items {
		if !r.Shard.holds(it.name) {
			continue
		}
		a := &assignment{Item: it, last: newest[asStored(it.name)]}
		if a.last != nil {
			a.since = a.last.Time
		}
		assigned = append(assigned, a)
	}
	r.protect(items, assigned)
	return assigned, nil
}

// protect fails an item whose output would replace the input of any item.
func (r *runner) protect(items []*Item, assigned []*assignment) {
	place, inputs := places{}, map[string]bool{}
	for _, it := range items {
		for _, path := range it.inputs() {
			inputs[place.of(path)] = true
		}
	}
	for _, a := range assigned {
		for _, path := range r.outputs(a.Item) {
			if inputs[place.of(path)] {
				a.err = fmt.Errorf("%s: the output would replace an input: choose another --out", path)
			}
		}
	}
}

// survey finds out whether an item is done, and if not, how large it is.
func (r *runner) survey(ctx context.Context, a *assignment) error {
	a.skipped = !r.Force && r.isDone(ctx, a)
	a.foreign = a.skipped && a.last.Segcut != r.Version
	if !a.skipped {
		a.pixels = headerPixels(ctx, a.Path)
	}
	a.last = nil
	return nil
}

// isDone leaves errors to the cut, which meets them again.
func (r *runner) isDone(ctx context.Context, a *assignment) bool {
	if a.err != nil || a.last == nil || a.last.Status != statusDone || !maps.Equal(a.last.Options, r.Settings) {
		return false
	}
	outputs, err := r.digestOutputs(ctx, a.Item)
	if err != nil {
		return false
	}
	for kind, file := range outputs {
		if a.last.Outputs[kind] != file {
			return false
		}
	}
	_, inputs, err := r.inputs(ctx, a.Item)
	return err == nil && maps.Equal(inputs, a.last.Inputs)
}

// inputs returns all the hints of an item, and the digests of what it is cut from.
func (r *runner) inputs(ctx context.Context, it *Item) (*hintfile.File, map[string]string, error) {
	hints, err := it.loadHints(ctx, r.Hints)
	if err != nil {
		return nil, nil, err
	}
	digests, err := digestInputs(ctx, it, hints)
	return hints, digests, err
}

// outputNames returns the paths of an item's outputs within the output folder, by kind.
func (r *runner) outputNames(it *Item) map[string]string {
	names := make(map[string]string, len(r.Endings)+1)
	for kind, ending := range r.Endings {
		names[kind] = it.name + ending
	}
	if it.outline.name != "" {
		names["outline"] = it.outline.name
	}
	return names
}

func (r *runner) outputs(it *Item) map[string]string {
	paths := r.outputNames(it)
	for kind, name := range paths {
		paths[kind] = r.inOut(name)
	}
	return paths
}

func (r *runner) inOut(name string) string { return filepath.Join(r.Out, filepath.FromSlash(name)) }

func (r *runner) digestOutputs(ctx context.Context, it *Item) (map[string]File, error) {
	files := map[string]File{}
	for kind, name := range r.outputNames(it) {
		digest, err := Digest(ctx, r.inOut(name))
		if err != nil {
			return nil, err
		}
		files[kind] = File{Path: asStored(name), SHA256: digest}
	}
	return files, nil
}
