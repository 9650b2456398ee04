package layout

import "testing"

// Whatever is read is a table with a row, a column, and a name for each column or for none. The
// tests of package tracefile say what each layout holds.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"k,f\n0,2.5\n1,1.5",
		"f,2.5,1.5\nk,0,1",
		"f,w\n2.5,\"[1, 0]\"\n1.5,[0. 1.]",
		"iter 1: f=2.5, gap=inf\niter 2: f=1.5, gap=0.5",
		"Type Iteration Primal Dual Dual Gap Time\x1b[s\n---\n I 1 2.5 -Inf Inf 0\n Last 2 1.5 1 0.5 0.1",
		"2×2 DataFrame\n Row │ t  f\n     │ Int64 Float64\n──┼──\n 1 │ 1 2.5\n ⋮ │ ⋮ ⋮\n 9 │ 9 1.5",
		"julia> x\n2-element Vector{Any}:\n (1, 2.5f0)\n ⋮\n (2, 1.5)",
		"Tuple{Int64, Float64}[(t = 1, f = 2.5)]",
		"[1 2; 3 4]",
		"f w1 w2\n3 1 0\n2\n1",
		"[1] f=2\n[2] f=1",
		"h = {'f': [np.float64(2.5), 1.5], 'x': array([[1., 0.], [0., 1.]], dtype=float32), 'method': 'away'}",
		`{"columns": ["f"], "data": [[2.5], [1.5]], "f": {"0": 1}} // note`,
		"{\"f\": 1}\n{\"f\": 0, \"u\": [1, null]}",
		"\x93NUMPY\x01\x00\x35\x00{'descr':'|u1','fortran_order':False,'shape':(2,), }\n\x02\x01",
	} {
		f.Add(seed)
	}
	options := Options{IsObjective: func(name string) bool { return name == "f" }}
	f.Fuzz(func(t *testing.T, content string) {
		log, err := Parse("log", content, options)
		if err != nil {
			return
		}
		width := len(log.Rows[0].Cells)
		if width == 0 || log.Header != nil && len(log.Header) != width {
			t.Fatalf("%d names for %d columns", len(log.Header), width)
		}
		for _, row := range log.Rows {
			if len(row.Cells) != width {
				t.Fatalf("line %d has %d cells, not %d", row.Line, len(row.Cells), width)
			}
		}
	})
}
