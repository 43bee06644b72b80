package moves

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/segcut/segcut/cmd/segcut/internal/catalog"
	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/flow/graphio"
)

func TestMovesAreCountedAsTheirFiles(t *testing.T) {
	for _, family := range []string{"bvz", "kz2"} {
		err := catalog.EachMove(t.Context(), catalog.Spec{Family: family, Nodes: 2000}, func(move cvgraphs.StereoMove) error {
			var file bytes.Buffer
			err, size := graphio.WriteDIMACS(&file, move.Graph), Summarise(move)
			if header := fmt.Sprintf("p max %d %d\n", size.Nodes, size.Arcs); !strings.Contains(file.String(), header) {
				t.Errorf("%s, move %d: the file lacks %q", family, move.Index, header)
			}
			return err
		})
		if err != nil {
			t.Error(err)
		}
	}
}
