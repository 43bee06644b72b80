package imageio

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/zlib"
)

// readChunk takes in a chunk that holds no pixels.
func (h *header) readChunk(kind string, body []byte) {
	const metres = 1
	switch n := len(body); {
	case kind == "eXIf":
		h.orientation = 0 // It overrules a text chunk.
		h.readEXIF(body)
	case kind == "tEXt", kind == "zTXt", kind == "iTXt":
		if h.orientation == 0 {
			h.readEXIF(rawEXIF(kind, body))
		}
	case kind == "orNT" && n == 1 && h.orientation == 0: // ImageMagick's own.
		h.orientation = int(body[0])
	case kind == "pHYs" && n == 9 && body[8] == metres:
		h.resolution = perMetre(binary.BigEndian.Uint32(body), binary.BigEndian.Uint32(body[4:]))
	case kind == "iCCP" && h.profile == nil:
		_, packed, _ := bytes.Cut(body, []byte{0, 0}) // The name's end, and the method.
		h.profile = inflate(packed, longestProfile)
	case kind == "cICP" && n == 4:
		h.colours.points = codePoints{int(body[0]), int(body[1])}
	case kind == "gAMA" && n == 4:
		h.colours.gamma = string(body)
	case kind == "cHRM" && n == 32:
		h.colours.primaries = string(body)
	case kind == "mDCV" && n == 24:
		h.colours.mastering = string(body)
	case kind == "cLLI" && n == 8:
		h.colours.lightLevels = string(body)
	case kind == "acTL" && n >= 4 && h.warnings == nil:
		h.firstOf(int(binary.BigEndian.Uint32(body)), "frames")
	}
}

// rawEXIF returns the EXIF data that ImageMagick and others keep in a text chunk, or nil.
// The text is a name, a length, and lines of hexadecimal.
func rawEXIF(kind string, body []byte) []byte {
	const longest = 1 << 20
	keyword, text, _ := bytes.Cut(body, []byte{0})
	if !slices.Contains([]string{"raw profile type exif", "raw profile type app1"}, strings.ToLower(string(keyword))) || len(text) < 2 {
		return nil
	}
	switch kind {
	case "zTXt":
		text = inflate(text[1:], longest)
	case "iTXt": // A flag and a method, then a language and a translated keyword.
		fields := bytes.SplitN(text[2:], []byte{0}, 3)
		packed := text[0] != 0
		text = fields[len(fields)-1]
		if packed {
			text = inflate(text, longest)
		}
	}
	words := bytes.Fields(text)
	exif, _ := hex.AppendDecode(nil, bytes.Join(words[min(2, len(words)):], nil)) // What precedes a fault may serve.
	return exif
}

// inflate returns nil for a stream that is damaged or too long.
func inflate(packed []byte, longest int) []byte {
	r, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil
	}
	plain, err := io.ReadAll(io.LimitReader(r, int64(longest)+1))
	if err != nil || len(plain) > longest {
		return nil
	}
	return plain
}
