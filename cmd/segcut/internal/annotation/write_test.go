package annotation

import (
	"bytes"
	"cmp"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"image"
	"image/draw"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/image/vector"

	"github.com/segcut/segcut/segment/outline"
)

func filled(box image.Rectangle) *image.Gray {
	mask := image.NewGray(box)
	draw.Draw(mask, box, image.White, image.Point{}, draw.Src)
	return mask
}

// written returns the outlines of masks, or else of the whole boxes.
func written(t *testing.T, l *Layout, format Format, masks ...*image.Gray) (content string, warnings []string) {
	t.Helper()
	for _, box := range l.Boxes[len(masks):] {
		masks = append(masks, filled(box.Rect))
	}
	var out bytes.Buffer
	warnings, err := l.Write(t.Context(), &out, Target{Format: format, File: "out/a.json"}, masks)
	if err != nil {
		t.Fatal(err)
	}
	if format == Labelme {
		return strings.Join(strings.Fields(out.String()), ""), warnings
	}
	return out.String(), warnings
}

func TestFieldsAreKept(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "named/classes.txt", "dog\ncat\n")
	const square = `"area":2400,"segmentation":[[20,10,80,10,80,50,20,50]]`
	const points = `"points":[[20,10],[80,10],[80,50],[20,50]]`
	const shares = "0.100001 0.100001 0.400001 0.100001 0.400001 0.500001 0.100001 0.500001"
	const crowd = `{"id":2,"image_id":7,"iscrowd":1,"segmentation":{"counts":[1]}}`
	coco := dataSet(`{"id":900100000000000001,"image_id":7,"category_id":3,"bbox":[20.0,10,60,40],"note":"<é>"},` + crowd)
	labelme := `{"version":"5.4.1","shapes":[{"label":"cat","points":[[20,10],[80,50]],"group_id":4,"shape_type":"rectangle","flags":{"shy":true}}],"site":1}`
	table := "id,label,conf,x,y,w,h,camera\nA7,cat,0.5,20,10,60,40,007"
	for _, c := range []struct {
		name, content string
		format        Format
		want          string
	}{
		{"a.json", coco, COCO, `{"info":{"year":2024},"categories":[{"id":3,"name":"cat","supercategory":"pet"}],` +
			`"images":[{"id":7,"file_name":"a.jpg","width":200,"height":100,"license":3}],"annotations":[` +
			`{"id":900100000000000001,"image_id":7,"category_id":3,"bbox":[20.0,10,60,40],"note":"<é>","iscrowd":0,` + square + "}," + crowd + "]}\n"},
		{"a.json", coco, YOLO, "3 " + shares + "\n"},
		{"a.json", coco, Labelme, `[{"id":900100000000000001,"note":"<é>","label":"cat","group_id":null,"shape_type":"polygon","flags":{},` + points + "}]"},
		{"a.json", `[{"image_id":1,"category_id":2,"bbox":[20,10,60,40],"score":0.5}]`, COCO, `[{"image_id":1,"category_id":2,"bbox":[20,10,60,40],"score":0.5,` + square + "}]"},
		{"a.json", labelme, Labelme, `{"version":"5.4.1","shapes":[{"label":"cat",` + points + `,"group_id":4,"shape_type":"polygon","flags":{"shy":true}}],` +
			`"site":1,"flags":{},"imagePath":"../photos/a.jpg","imageData":null,"imageHeight":100,"imageWidth":200}`},
		{"named/a.json", labelme, YOLO, "1 " + shares},
		{"a.csv", table, COCO, `{"id":1,"score":0.5,"camera":"007","image_id":1,"category_id":1,"bbox":[20,10,60,40],"iscrowd":0,` + square +
			`,"source_id":"A7"}],"categories":[{"id":1,"name":"cat"}]}`},
		{"a.csv", table, SVG, `<path id="object-1" data-class="cat" data-score="0.5" data-id="A7" data-camera="007" d="M20,10L80,10L80,50L20,50Z">`},
		{"a.txt", "1 0.25 0.3 0.3 0.4 0.90", YOLO, "1 " + shares + " 0.90\n"},
		{"named/a.txt", "1 0.25 0.3 0.3 0.4", COCO, `"category_id":1,"bbox":[20,10,60,40],"iscrowd":0,` + square + `}],"categories":[{"id":1,"name":"cat"}]`},
	} {
		l, err := layOut(t, c.name, c.content)
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := written(t, l, c.format); !strings.Contains(got, c.want) {
			t.Errorf("%s as %s:\n got %s\nwant %s", c.content, c.format, got, c.want)
		}
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	t.Chdir(t.TempDir())
	const name = `"/><script>&'`
	l, err := layOut(t, "a.csv", "x,y,w,h,class,a<b,a>b,é\n2,2,5,5,\"\"\"/><script>&'\",\x01,2,3")
	if err != nil {
		t.Fatal(err)
	}
	content, _ := written(t, l, SVG)
	var svg struct {
		Path struct {
			Class string `xml:"data-class,attr"`
			Title string `xml:"title"`
		} `xml:"path"`
	}
	if err := xml.Unmarshal([]byte(content), &svg); err != nil || svg.Path.Class != name || svg.Path.Title != name || strings.Count(content, "data-a-b") != 1 {
		t.Errorf("%s: %v", content, err)
	}
}

func plain(size image.Point, box image.Rectangle) *Layout {
	l, _ := (*Picture)(nil).Place("a.jpg", size)
	l.Add(box, "")
	return l
}

func TestAnAddedObjectGetsACategory(t *testing.T) {
	t.Chdir(t.TempDir())
	l, err := layOut(t, "a.json", dataSet(`{"id":1,"image_id":7,"category_id":3,"bbox":[0,0,1,1]},{"image_id":8,"bbox":[5,5,5,5],"category_id":3}`))
	if err != nil || l.Boxes[0].Rect != image.Rect(0, 0, 1, 1) {
		t.Fatal(l, err)
	}
	l.Add(image.Rect(1, 1, 5, 5), "dog")
	if got, _ := written(t, l, COCO); !strings.Contains(got, `"pet"},{"id":5,"name":"dog"}]`) || !strings.Contains(got, `{"id":2,"image_id":7,"category_id":5,`) {
		t.Error(got)
	}
}

func TestNothingFound(t *testing.T) {
	l := plain(size, image.Rect(1, 1, 5, 5))
	for format, want := range map[Format]string{COCO: `"area":0,"segmentation":{"size":[100,200],"counts":[20000]}`, Labelme: `"shapes":[]`, SVG: "100\">\n</svg>"} {
		if got, _ := written(t, l, format, nil); !strings.Contains(got, want) {
			t.Errorf("got %s", got)
		}
	}
}

// speckled returns a mask with many pieces and holes.
func speckled(seed uint64, size image.Point) *image.Gray {
	mask, rng := image.NewGray(image.Rectangle{Max: size}), rand.New(rand.NewPCG(seed, 1))
	for i := range mask.Pix {
		mask.Pix[i] = 255 * uint8(min(rng.IntN(3), 1))
	}
	return mask
}

func TestRunLengthsGiveTheMaskBack(t *testing.T) {
	for seed := range uint64(20) {
		mask := speckled(seed, image.Pt(13, 9))
		l := plain(mask.Rect.Max, image.Rectangle{})
		content, _ := written(t, l, COCO, mask)
		var set struct {
			Annotations []struct{ Segmentation struct{ Counts []int } }
		}
		if err := json.Unmarshal([]byte(content), &set); err != nil {
			t.Fatal(err)
		}
		got, at := image.NewGray(mask.Rect), 0
		for i, count := range set.Annotations[0].Segmentation.Counts {
			for ; count > 0; count, at = count-1, at+1 {
				got.Pix[got.PixOffset(at/9, at%9)] = 255 * uint8(i%2)
			}
		}
		if at != len(mask.Pix) || !bytes.Equal(got.Pix, mask.Pix) {
			t.Fatalf("seed %d: %s", seed, content)
		}
	}
}

func TestOneRingCoversWhatItsPolygonsDo(t *testing.T) {
	fill := func(rings ...[]image.Point) []uint8 {
		r, covered := vector.NewRasterizer(30, 20), image.NewAlpha(image.Rect(0, 0, 30, 20))
		for _, ring := range rings {
			r.MoveTo(float32(ring[0].X), float32(ring[0].Y))
			for _, p := range ring[1:] {
				r.LineTo(float32(p.X), float32(p.Y))
			}
			r.ClosePath()
		}
		r.Draw(covered, covered.Rect, image.Opaque, image.Point{})
		return covered.Pix
	}
	for seed := range uint64(10) {
		polygons, _ := outline.Trace(t.Context(), speckled(seed, image.Pt(30, 20)), nil)
		var rings [][]image.Point
		for _, p := range polygons {
			rings = append(append(rings, p.Outer), p.Holes...)
		}
		if !slices.EqualFunc(fill(oneRing(polygons)), fill(rings...), func(a, b uint8) bool { return max(a, b)-min(a, b) < 8 }) {
			t.Errorf("seed %d: the ring covers other pixels", seed)
		}
	}
}

func TestSharesSurviveTruncation(t *testing.T) {
	for _, size := range []int{3, 640, 4032, 65535} {
		for x := range size + 1 {
			if v, _ := strconv.ParseFloat(share(x, size), 64); int(v*float64(size)) != x || v > 1 {
				t.Fatalf("%d of %d is %v", x, size, v)
			}
		}
	}
}

func shareOf(t *testing.T, l *Layout, format Format, share Share) string {
	t.Helper()
	var masks []*image.Gray
	for _, box := range l.Boxes {
		masks = append(masks, filled(box.Rect))
	}
	var out strings.Builder
	if _, err := l.Write(t.Context(), &out, Target{Format: format, Share: share}, masks); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestMerge(t *testing.T) {
	t.Chdir(t.TempDir())
	box := `"category_id":3,"bbox":[20,10,60,40]`
	for content, want := range map[string]string{
		dataSet(`{"id":9,"image_id":8,` + box + `},{"id":4,"image_id":99},{"id":5,"image_id":7,` + box + `},{"id":6,"image_id":7}`): "{[{7} {8}] [{5 7 3} {9 8 3}] [{3 cat}] {2024}}",
		"image,class,x,y,w,h\na.jpg,dog,1,2,3,4\nb.jpg,cat,1,2,3,4\nb.jpg,dog,1,2,3,4":                                              "{[{1} {2}] [{1 1 2} {2 2 1} {3 2 2}] [{1 cat} {2 dog}] {0}}",
	} {
		save(t, "set", content)
		s, err := new(Reader).Open(t.Context(), "set")
		if err != nil {
			t.Fatal(err)
		}
		var parts []string
		for _, p := range s.Pictures {
			l, _ := p.Place(p.File, size)
			save(t, p.File+".json", shareOf(t, l, COCO, Share{Picture: p.File}))
			parts = append(parts, p.File+".json")
		}
		var out bytes.Buffer
		var got struct {
			Images      []struct{ ID int }
			Annotations []struct {
				ID       int
				Image    int `json:"image_id"`
				Category int `json:"category_id"`
			}
			Categories []struct {
				ID   int
				Name string
			}
			Info struct{ Year int }
		}
		if err := cmp.Or(Merge(t.Context(), &out, s, parts), json.Unmarshal(out.Bytes(), &got)); err != nil || fmt.Sprint(got) != want || strings.Contains(out.String(), "source_id") {
			t.Errorf("got %v, %v from %s", got, err, &out)
		}
	}
}
