package main

import (
	"io"

	"example.com/polycond/cmd/verify/internal/figure"
	"example.com/polycond/verify"
)

// probePlot is probeOutputs for commands of which one output is a picture.
func probePlot(inputs []string, picture string, others ...string) error {
	if picture != "" {
		if err := figure.CheckName(picture); err != nil {
			return err
		}
	}
	return probeOutputs(inputs, append(others, picture)...)
}

func writeChart(path string, chart figure.Chart) error {
	p, err := chart.Plot()
	if err != nil {
		return err
	}
	return writeFile(path, func(w io.Writer) error { return figure.Render(w, p, path) })
}

// convergenceChart leaves out the pairwise method's envelope, which is nearly level.
func convergenceChart(title string, method verify.Method, rows []verify.TraceRow, history *verify.History) figure.Chart {
	points := make([]figure.Point, len(rows))
	for i, row := range rows {
		points[i] = figure.Point{K: float64(row.Iteration), Log: history.Error[i]}
	}
	if method == verify.Pairwise {
		return figure.Convergence(title, points)
	}
	return figure.Convergence(title, points,
		figure.Envelope{Name: "linear", Logs: history.Linear},
		figure.Envelope{Name: "O(C/k)", Logs: history.Sublinear})
}
