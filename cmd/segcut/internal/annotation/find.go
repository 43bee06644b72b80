package annotation

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
)

// Beside returns the files that may hold a picture's own boxes: labels/a.txt for
// images/a.jpg, as YOLO lays a set out, and then a.txt and a.json.
func Beside(picture string) []string {
	base := input.Stem(picture)
	names := []string{base + ".txt", base + ".json"}
	absolute, _ := filepath.Abs(base) // Without a working folder no file would open.
	if i := strings.LastIndex(filepath.ToSlash(absolute), "/images/"); i >= 0 {
		below := absolute[i+len("/images/"):]
		up := strings.Repeat("../", 1+strings.Count(filepath.ToSlash(below), "/"))
		names = slices.Insert(names, 0, filepath.Join(filepath.Dir(base), up, "labels", below+".txt"))
	}
	return slices.DeleteFunc(names, func(name string) bool { return !isFile(name) || filepath.Base(name) == ClassList })
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

var yoloLine = regexp.MustCompile(`(?mi)^[ \t]*\d+(\.0*)?([ \t]+([-+]?[\d.,]+(e[-+]?\d+)?|nan|-?inf)){4}`)

// Recognise says what a file that nobody named looks like, sound or not: COCO, Labelme or
// YOLO, or "" for anything else, such as a caption or a file of finished polygons. An empty
// text may be YOLO's for a picture with nothing in it.
func Recognise(ctx context.Context, name string) (format Format, empty bool) {
	if !isFile(name) {
		return "", false
	}
	t, err := input.Read(ctx, name, readText)
	has := func(key string) bool { return strings.Contains(t.Content, `"`+key+`"`) }
	isJSON := strings.EqualFold(filepath.Ext(name), ".json")
	switch {
	case err != nil:
		return "", false
	case isJSON && has("image_id") && has("bbox"):
		return COCO, false
	case isJSON && has("shapes") && has("rectangle"):
		return Labelme, false
	case !isJSON && yoloLine.MatchString(t.Content):
		return YOLO, false
	}
	return "", !isJSON && strings.TrimSpace(t.Content) == ""
}
