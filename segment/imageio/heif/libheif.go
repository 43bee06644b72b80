package heif

import (
	"bytes"
	"context"
	"errors"
	"image"
	"io"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	_ "unsafe" // for go:linkname

	_ "github.com/gen2brain/heic" // It holds libheif.
	"github.com/klauspost/compress/gzip"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"

	"github.com/segcut/segcut/segment/imageio/internal/boxes"
	"github.com/segcut/segcut/segment/imageio/internal/raster"
)

// libheifCode is libheif as WebAssembly. The Go functions round it size their buffer for
// wide pictures of 8 bits, and copy all their memory as it grows, so it is run from here.
//
//go:linkname libheifCode github.com/gen2brain/heic.heifWasm
var libheifCode []byte

// startLibheif compiles the code, and returns a function that makes an instance of it.
var startLibheif = sync.OnceValues(func() (func(context.Context) (api.Module, error), error) {
	unpacked, err := gzip.NewReader(bytes.NewReader(libheifCode))
	if err != nil {
		return nil, err
	}
	code, err := io.ReadAll(unpacked)
	if err != nil {
		return nil, err
	}
	ctx := experimental.WithCompilationWorkers(context.Background(), runtime.GOMAXPROCS(0))
	machine := wazero.NewRuntime(ctx)
	if _, err := wasi_snapshot_preview1.Instantiate(ctx, machine); err != nil {
		return nil, err
	}
	compiled, err := machine.CompileModule(ctx, code)
	debug.FreeOSMemory() // What compiling leaves is in pieces too small for a picture to reuse.
	return func(ctx context.Context) (api.Module, error) {
		return machine.InstantiateModule(ctx, compiled, wazero.NewModuleConfig().WithName(""))
	}, err
})

// A decoder is the memory of one instance after another. An instance serves for one picture,
// since it never frees that. The zero value is ready.
type decoder struct{ memory []byte }

// Reallocate and Free make it an [experimental.LinearMemory].
func (d *decoder) Reallocate(size uint64) []byte {
	d.memory = slices.Grow(d.memory, int(size)-len(d.memory))[:size]
	return d.memory
}

func (d *decoder) Free() {}

const deepest = 16

// decode returns the planes of an HEVC picture, with chroma for every pixel. They last
// until the next call.
func (d *decoder) decode(item *boxes.Item) (*raster.Frame, error) {
	const padding = 128 // An encoder rounds a size up by less.
	const chromaFormatAt, fullChroma = 16, 3
	stream, ok := item.Stream()
	size, stated := stream.Size, item.Size()
	switch {
	case item.Kind != boxes.HEVC || !ok:
		return nil, errNested
	case size.X < 1 || size.Y < 1 || size.X-padding > stated.X || size.Y-padding > stated.Y || max(stream.Depth, stream.ChromaDepth) > deepest:
		return nil, errors.New("a picture does not have the size that it states")
	}
	// libheif spreads the chroma in any case, and unless it is told that the picture has it so,
	// thins it again and drops to 8 bits. It takes a picture that lists one channel for grey.
	configuration := slices.Clone(item.Property("hvcC"))
	configuration[chromaFormatAt] |= fullChroma
	alone := &boxes.Item{Kind: boxes.HEVC, Data: item.Data, Properties: []boxes.Box{{Kind: "hvcC", Body: configuration}, boxes.SizeProperty(size)}}
	f := &raster.Frame{Size: image.Pt(min(size.X, stated.X), min(size.Y, stated.Y)), Cell: image.Pt(1, 1), Y: libheifPlane(size.X, stream.Depth)}
	if stream.Grey {
		alone.Properties = append(alone.Properties, boxes.Box{Kind: "pixi", Body: []byte{0, 0, 0, 0, 1, byte(stream.Depth)}})
	} else {
		f.Cb, f.Cr = libheifPlane(size.X, stream.ChromaDepth), libheifPlane(size.X, stream.ChromaDepth)
	}
	luma, chroma := f.Y.Stride*size.Y, f.Cb.Stride*size.Y
	planes, err := d.run((&boxes.File{Primary: alone}).Bytes(), luma+2*chroma)
	if err != nil {
		return nil, err
	}
	f.Y.Pix = planes
	if !stream.Grey {
		f.Cb.Pix, f.Cr.Pix = planes[luma:], planes[luma+chroma:]
	}
	return f, nil
}

// libheifPlane returns a plane with the stride that libheif gives a width.
func libheifPlane(width, depth int) raster.Plane {
	const shortestRow, alignment = 64, 16
	p := raster.Plane{Depth: depth}
	p.Stride = (max(width, shortestRow)*p.SampleBytes() + alignment - 1) / alignment * alignment
	return p
}

// run returns the planes of a file, one after another, which take so many bytes.
func (d *decoder) run(file []byte, length int) ([]byte, error) {
	const copies, overhead = 4, 4 << 20 // What decoding takes. With that room, the memory never moves.
	const answers = 32                  // Room for five numbers that are known already.
	instantiate, err := startLibheif()
	if err != nil {
		return nil, err
	}
	clear(d.memory)
	d.memory = d.memory[:0]
	if room := int(min(copies*(int64(length)+int64(len(file)))+overhead, math.MaxInt32)); cap(d.memory) < room-overhead/2 {
		d.memory = raster.Bytes(room)[:0]
	}
	ctx := experimental.WithMemoryAllocator(context.Background(),
		experimental.MemoryAllocatorFunc(func(_, _ uint64) experimental.LinearMemory { return d }))
	module, err := instantiate(ctx)
	if err != nil {
		return nil, err
	}
	defer func() { _ = module.Close(ctx) }() // It holds nothing but the memory.

	// call returns 0 for a trap, as the functions do for a failure.
	call := func(name string, arguments ...uint64) uint64 {
		results, err := module.ExportedFunction(name).Call(ctx, arguments...)
		if err != nil {
			return 0
		}
		return uint64(api.DecodeU32(results[0]))
	}
	at := call("malloc", min(uint64(answers+length+len(file)), math.MaxUint32))
	out, in := at+answers, at+answers+uint64(length)
	if at == 0 || !module.Memory().Write(uint32(in), file) || call("decode", in, uint64(len(file)), 0, at, at+4, at+8, at+12, at+16, out) == 0 {
		return nil, errPixels
	}
	return d.memory[out:in], nil
}
