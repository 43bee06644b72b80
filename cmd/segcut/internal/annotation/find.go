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

// numberedLine matches what YOLO starts a line with: a whole number and four others.
var numberedLine = regexp.MustCompile(`(?mi)^[ \t]*\d+(?:[.,]0*)?((?:[ \t]+(?:[-+−]?[\d.,]+(?:e[-+]?\d+)?|nan|-?inf)){4})`)

// Recognise says what a file that nobody named looks like, sound or not: COCO, Labelme or
// YOLO, or "" for anything else, such as a caption or labelme's finished polygons. A text
// that is empty, or has rows of numbers that are no fractions, is perhaps YOLO's.
func Recognise(ctx context.Context, name string) (format Format, perhaps bool) {
	if !isFile(name) {
		return "", false
	}
	t, err := input.Read(ctx, name, readText)
	content := strings.TrimSpace(t.Content)
	has := func(key string) bool { return strings.Contains(content, `"`+key+`"`) }
	switch {
	case err != nil:
		return "", false
	case !strings.EqualFold(filepath.Ext(name), ".json"):
		lines := numberedLine.FindAllStringSubmatch(content, linesToRecognise)
		if slices.ContainsFunc(lines, func(line []string) bool { return hasFractions(line[1]) }) {
			return YOLO, false
		}
		return "", content == "" || lines != nil
	case has("image_id") && has("bbox") && (has("images") || strings.HasPrefix(content, "[") && has("category_id")):
		return COCO, false
	case has("shapes") && has("rectangle"):
		return Labelme, false
	}
	return "", false
}

const linesToRecognise = 20

// hasFractions reports whether two numbers lie between 0 and 1, as those of a box's centre do.
func hasFractions(numbers string) bool {
	fractions := 0
	for word := range strings.FieldsSeq(numbers) {
		if number, err := finite(strings.Replace(word, ",", ".", 1)); err == nil && 0 < number && number < 1 {
			fractions++
		}
	}
	return fractions >= 2
}
