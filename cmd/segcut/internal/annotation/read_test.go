package annotation

import (
	"cmp"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var size = image.Pt(200, 100)

// save writes files, given as names and contents in turn, below the working folder.
func save(t *testing.T, files ...string) {
	t.Helper()
	for file := range slices.Chunk(files, 2) {
		if err := cmp.Or(os.MkdirAll(filepath.Dir(file[0]), 0o755), os.WriteFile(file[0], []byte(file[1]), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
}

func layOut(t *testing.T, name, content string) (*Layout, error) {
	save(t, name, content)
	p, _, err := Load(t.Context(), name, "photos/a.jpg")
	if err != nil {
		return nil, err
	}
	return p.Place("photos/a.jpg", size)
}

func dataSet(annotations string) string {
	return `{"info":{"year":2024},"images":[{"id":7,"file_name":"a.jpg","width":200,"height":100,"license":3},{"id":8,"file_name":"b.jpg"}],` +
		`"annotations":[` + annotations + `],"categories":[{"id":3,"name":"cat","supercategory":"pet"}]}`
}

func TestEveryFormGivesTheSameBox(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range [][2]string{
		{"a.txt", "3 0.25 0.3 0.3 0.4"},
		{"a.txt", "\ufeff# boxes\r\n\r\n3.0\t0,25 0,3 0,3 0,4 0,9\r\n"},
		{"a.txt", "3 0.25 0.3 0.3 0.4 0.9 1\n"},
		{"a.txt", "3 0.1 0.1 0.4 0.1 0.2 0.5\n"},
		{"a.txt", "3 0.1 0.1 0.4 0.1 0.4 0.5 0.1 0.5 0.9\n"},
		{"a.txt", "x\ty\tw\th\n20\t10\t60\t40"},
		{"a.json", dataSet(`{"image_id":7,"bbox":[20.4,9.6,59.9,40]},{"image_id":8,"bbox":[1,1,NaN,1]}`)},
		{"a.json", dataSet(`{"image_id":"7","bbox":["20",10,6e1,40]},{"image_id":7.0,"iscrowd":1}`)},
		{"a.json", `[{"image_id":"a","bbox":[20,10,60,40]},{"image_id":"b","bbox":[1,1,5,5]}]`},
		{"a.json", `[{"image_id":42,"bbox":[0.1,0.1,0.3,0.4]}]`},
		{"a.json", `{"imagePath":"..\\old.png","shapes":[{"label":"\"[,:","shape_type":"rectangle","points":[[80,50],[20,10]]},{"shape_type":"point"}]}`},
		{"a.csv", "filename,width,height,class,xmin,ymin,xmax,ymax\na.jpg,200,100,cat,20,10,80,50\nb.jpg,9,9,cat,1,1,2,2"},
		{"a.csv", "Detections\n\nImage;X Min;Y Min;X Max;Y Max\nC:\\photos\\A.JPG;20,4;10;79,5;50\nC:\\more\\a.jpg;1;1;2;2"},
		{"a.csv", ",xcenter,ycenter,width,height,confidence,class,name\n0,0.25,0.3,0.3,0.4,0.9,3,cat"},
		{"a.csv", "x1,y1,x2,y2\n20.125,10.250,80.125,50.250"},
		{"a.csv", "name,bbox\na.png,\"[20, 10, 60, 40]\"\nb.png,"},
	} {
		l, err := layOut(t, c[0], c[1])
		if err != nil || len(l.Boxes) != 1 || l.Boxes[0].Rect != image.Rect(20, 10, 80, 50) {
			t.Errorf("%s: got %+v, %v", c[1], l, err)
		}
	}
}

func TestMarksFollowTheTable(t *testing.T) {
	for _, c := range []struct {
		other, cell string
		want        float64
	}{{"5.5", "1.234", 1.234}, {"5,5", "1.234", 1234}, {"5.5", "1,234", 1234}, {"5", "1.234,5", 1234.5}, {"5", "1 234", 1234}, {"5", "1,234", 0}} {
		var m marks
		m.see(c.other)
		m.see(c.cell)
		if got, err := m.read(c.cell); got != c.want || (err != nil) != (c.want == 0) {
			t.Errorf("%v: got %v, %v", c, got, err)
		}
	}
}

func TestABadBoxFailsAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	const line, row, box = "0 0.9 0.5 0.4 0.2\n", "x,y,w,h\n140,40,80,20\n", `{"image_id":7,"bbox":[140,40,80,20]},`
	for _, c := range [][3]string{
		{"a.txt", line + "0 0.5 nan 0.1 0.1", `a.txt: line 2: "nan" is not a finite`},
		{"a.txt", line + "0 50 50 10 10", "a.txt: line 2: 50 is no share"},
		{"a.txt", line + "cat 0.5 0.5 0.1 0.1", "a.txt: line 2: \"cat 0.5 0.5 0.1 0.1\" is not a YOLO box"},
		{"a.txt", line + "0 1.3 0.5 0.1 0.1", "a.txt: line 2: the box from 250,45 to 270,55 lies outside"},
		{"a.csv", row + "5,5,-2,3", "a.csv: line 3: the box from 5,5 to 3,8 has no area"},
		{"a.csv", row + "5,5,,3", "a.csv: line 3: a box takes four numbers"},
		{"a.csv", row + "5,5,inf,3", "a.csv: line 3: column w:"},
		{"a.json", dataSet(box + `{"id":9,"image_id":7,"bbox":[1,NaN,-Infinity,4]}`), "a.json: annotation 2 (id 9): its bbox is [1,NaN or null"},
		{"a.json", dataSet(box + `{"image_id":7}`), "a.json: annotation 2: it has no bbox"},
	} {
		l, err := layOut(t, c[0], c[1])
		if err != nil || len(l.Boxes) != 2 || l.Boxes[0].Rect != image.Rect(140, 40, 200, 60) || !strings.HasPrefix(fmt.Sprint(l.Boxes[1].Err), c[2]) {
			t.Errorf("%s: got %+v, %v", c[1], l, err)
		}
	}
}

func TestBadFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range [][3]string{
		{"a.txt", "\n", "there is no box for photos/a.jpg"},
		{"a.json", "[]", "there is no box"},
		{"a.json", "{\n  \"images\": [,]}", "line 2, column 14"},
		{"a.json", "", "line 1, column 1"},
		{"a.json", `{"box":[1,2,3,4]}`, "it has neither"},
		{"a.json", "[[1,2,3,4]]", "detection 1: it has no image_id"},
		{"a.json", dataSet(`{"id":5,"image_id":99}`), `annotation 1 (id 5): no image has its image_id, "99"`},
		{"a.json", `{"images":[{"id":1},{"id":1}],"annotations":[]}`, "image 2 (id 1) has the id of image 1"},
		{"a.json", strings.Replace(dataSet(`{"image_id":7}`), `200,"height":100`, `100,"height":200`, 1), "EXIF"},
		{"a.csv", "image,x,y,w,h\nb.jpg,1,2,3,4", "no picture named photos/a.jpg"},
		{"a.csv", "image,x,y,w,h\nx/a.jpg,1,2,3,4\ny/a.jpg,1,2,3,4", "both line 2 and line 3"},
		{"a.csv", "image,x,y,w,h\n\xe9.jpg,1,2,3,4", "it is not Unicode"},
		{"a.json", `{"shapes":[{"shape_type":"circle"}]}`, "only rectangles are cut"},
		{"a.csv", "1,2,3,4", "no header"},
		{"a.xml", "<annotation/>", "it is XML"},
	} {
		if _, err := layOut(t, c[0], c[1]); err == nil || !strings.HasPrefix(err.Error(), c[0]+": ") || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v, want %s", c[1], err, c[2])
		}
	}
}

func TestMatch(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "set.csv", "image,x,y,w,h\nx/a.jpg\ny/a.jpg\nz/a.jpg\n139\nc.jpg\nw/d.jpg\nv/d.jpg\nmissing.jpg\n")
	s, err := new(Reader).Open(t.Context(), "set.csv")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, pair := range s.Match(strings.Fields("in/y/a.jpg in/x/a.jpg in/val2014_000139.jpg in/C.png in/v/d.jpg")) {
		got = append(got, fmt.Sprintf("%s%.15v", pair.Path, pair.Err))
	}
	want := []string{"in/x/a.jpg<nil>", "in/y/a.jpg<nil>", "set.csv: line 4", "in/val2014_000139.jpg<nil>", "in/C.png<nil>", "set.csv: line 7", "in/v/d.jpg<nil>", "set.csv: line 9"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestBeside(t *testing.T) {
	t.Chdir(t.TempDir())
	save(t, "set/labels/val/a.txt", "", "set/images/val/b.json", "", "set/images/val/classes.txt", "")
	for picture, want := range map[string]string{"a": "set/labels/val/a.txt", "b": "set/images/val/b.json", "c": "", "classes": ""} {
		if got := cmp.Or(Beside("set/images/val/" + picture + ".jpg")...); filepath.ToSlash(got) != want {
			t.Errorf("%s: got %q", picture, got)
		}
	}
}

func TestDigestFollowsOnlyItsPicture(t *testing.T) {
	t.Chdir(t.TempDir())
	digest := func(annotations string) string {
		l, err := layOut(t, "a.json", dataSet(annotations))
		if err != nil {
			t.Fatal(err)
		}
		return l.picture.Digest()
	}
	const box = `{"image_id":7,"bbox":[1,2,3,4],"score":1}`
	if first := digest(box); first != digest(`{"image_id":8},`+box) || first == digest(strings.Replace(box, ":1}", ":0}", 1)) {
		t.Error("the digest misses a change, or follows another picture")
	}
}

func TestListsOfClasses(t *testing.T) {
	for _, c := range [][4]string{ // the list, its content, the name of class 1, and a warning
		{"set/val/labels/classes.txt", "ant\r\nbee\r\n", "bee", ""},
		{"set/val/data.yaml", "nc: 2\nnames: ['ant', 'bee: queen']", "bee: queen", ""},
		{"set/data.yaml", "\ufeffnames:\r\n- ant\r\n- 007\r\n", "007", ""},
		{"set/dataset.yaml", "names: {'3': cat, 1: null bee}", "null bee", ""},
		{"set/data.yaml", "names: {0: ant, 2: cat}", "1", ""},
		{"set/data.yaml", "seed: 4", "1", ""},
		{"set/data.yaml", "names: [ant", "1", "data.yaml: its class names are not used"},
		{"set/data.yaml", "names: {2000000000: ant}", "1", "line 1: names must be"},
		{"set/data.yaml", "names: coco.names", "1", "line 1: names must be"},
	} {
		t.Chdir(t.TempDir())
		save(t, c[0], c[1], "set/val/labels/a.txt", "1 0.5 0.5 0.1 0.1")
		var reader Reader
		for _, warning := range []string{c[3], ""} { // It is given once.
			s, err := reader.Open(t.Context(), "set/val/labels/a.txt")
			if err != nil {
				t.Fatal(err)
			}
			if said := cmp.Or(s.Warnings...); s.classes[0].name != c[2] || !strings.Contains(said, warning) || (said == "") != (warning == "") {
				t.Errorf("%q: the class is %q, and the warning %q", c[1], s.classes[0].name, said)
			}
		}
	}
}

func TestARedrawnBoxKeepsItsFields(t *testing.T) {
	t.Chdir(t.TempDir())
	l, err := layOut(t, "a.json", dataSet(`{"id":9,"image_id":7,"category_id":3,"bbox":[20,10,60,40]}`))
	if err != nil {
		t.Fatal(err)
	}
	mask := image.NewGray(image.Rect(30, 20, 31, 21))
	mask.Pix[0] = 255
	for box, want := range map[image.Rectangle]string{image.Rect(22, 10, 80, 50): "[22,10,58,40]", {}: "[30,20,1,1]"} {
		var written strings.Builder
		p, err := l.picture.Redrawn("a.jpg", size, []Drawn{{Box: box}})
		if err != nil {
			t.Fatal(err)
		}
		redrawn, _ := p.Place("a.jpg", size)
		_, err = redrawn.Write(t.Context(), &written, Target{Format: COCO}, []*image.Gray{mask})
		if err != nil || !strings.Contains(written.String(), `{"id":9,"image_id":7,"category_id":3,"bbox":`+want) {
			t.Errorf("%v: got %s, %v", box, &written, err)
		}
	}
}
