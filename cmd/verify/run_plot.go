package main

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/spf13/cobra"

	"example.com/polycond/cmd/verify/internal/figure"
	"example.com/polycond/floatsolver"
	"example.com/polycond/verify"
)

// sampledValues are the objective's values at evenly spaced iterations, no more than a plot needs.
type sampledValues struct {
	spacing int
	samples []sampledValue
}

type sampledValue struct {
	iteration int
	value     float64
}

func (s *sampledValues) add(it *floatsolver.Iterate) {
	const most = 4096
	s.spacing = max(1, s.spacing)
	if len(s.samples) == most {
		s.spacing *= 2
		s.samples = slices.DeleteFunc(s.samples, func(v sampledValue) bool { return v.iteration%s.spacing != 0 })
	}
	if it.Steps%s.spacing == 0 {
		s.samples = append(s.samples, sampledValue{iteration: it.Steps, value: it.Value})
	}
}

// draw has the values audited, which gives f* and the envelopes.
func (r *floatRun) draw(cmd *cobra.Command) error {
	title := describeMethod(r.method, r.constants())
	staged, err := newStagedAudit(cmd, r.file)
	if isInterruption(err) {
		return err
	}
	if err != nil {
		note(cmd, "the plot has no envelope, and shows f less its last value: %v", err)
		return writeChart(r.plot, r.chartAgainstLastValue(title))
	}
	rows := make([]verify.TraceRow, len(r.values.samples))
	for i, sample := range r.values.samples {
		rows[i] = verify.TraceRow{Iteration: sample.iteration, Objective: verify.Reading{Value: new(big.Rat).SetFloat64(sample.value)}}
	}
	options := verify.AuditOptions{Method: r.method, SparsityControl: big.NewRat(1, 1), History: true}
	if err := staged.check(cmd, &r.search, rows, options); err != nil {
		return err
	}
	return cmp.Or(writeChart(r.plot, convergenceChart(title, r.method, rows, staged.verdict.History)), staged.stop)
}

func (r *floatRun) chartAgainstLastValue(title string) figure.Chart {
	var points []figure.Point
	for _, sample := range r.values.samples {
		points = append(points, figure.Point{K: float64(sample.iteration), Log: math.Log10(sample.value - r.last.Value)})
	}
	chart := figure.Convergence(title, points)
	chart.YLabel = "f less its last value"
	return chart
}
