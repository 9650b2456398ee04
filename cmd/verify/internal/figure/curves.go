package figure

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Point is an iteration and the decimal logarithm of a value at it. Logarithms
// reach values that float64 cannot hold. One that is not finite is not drawn.
type Point struct{ K, Log float64 }

// A Curve is one line of a chart, or a mark if it has one point.
type Curve struct {
	Label  string // in the legend; empty to stay out of it
	Points []Point
	Colour int // curves that belong together share a number
	Dashed bool
}

// A Chart shows curves against the iteration, on a logarithmic scale.
type Chart struct {
	Title, YLabel string
	LogK          bool // the iterations, all positive, are on a logarithmic scale too
	Curves        []Curve
	Event         *Event // optional
}

// An Event is an upright line at one iteration.
type Event struct {
	Label string
	K     float64
}

// Okabe and Ito's colours, which readers with colour blindness can tell apart.
var curveColours = [...]color.RGBA{
	{G: 114, B: 178, A: 255},
	{R: 213, G: 94, A: 255},
	{G: 158, B: 115, A: 255},
	{R: 110, G: 110, B: 110, A: 255},
}

const eventColour = len(curveColours) - 1

// Plot lays out the chart.
func (c Chart) Plot() (*plot.Plot, error) {
	p := plot.New()
	p.Title.Text = c.Title
	p.X.Label.Text = "iteration k"
	p.Y.Label.Text = c.YLabel
	p.X.Tick.Marker = wholeTicks{format: "%.0f"}
	p.Y.Tick.Marker = wholeTicks{format: "1e%.0f"}
	if c.LogK {
		p.X.Tick.Marker = p.Y.Tick.Marker
	}
	grid := plotter.NewGrid()
	grid.Horizontal.Color = color.Gray{Y: 225}
	grid.Vertical.Color = grid.Horizontal.Color
	p.Add(grid)
	for _, curve := range c.Curves {
		if err := c.draw(p, curve); err != nil {
			return nil, err
		}
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		if axis.Min > axis.Max { // nothing was drawn
			axis.Min = 0
			axis.Max = 0
		}
	}
	p.X.Max = max(p.X.Max, p.X.Min+1)
	p.Y.Min = math.Floor(p.Y.Min)
	p.Y.Max = max(p.Y.Max, p.Y.Min+1)
	if e := c.Event; e != nil {
		upright := []Point{{K: e.K, Log: p.Y.Min}, {K: e.K, Log: p.Y.Max}}
		if err := c.draw(p, Curve{Label: e.Label, Points: upright, Colour: eventColour}); err != nil {
			return nil, err
		}
	}
	p.Y.Max += (p.Y.Max - p.Y.Min) / 4 // a band for the legend, above every curve
	p.Legend.Top = true
	return p, nil
}

func (c Chart) draw(p *plot.Plot, curve Curve) error {
	var points plotter.XYs
	for _, point := range curve.Points {
		if c.LogK {
			point.K = math.Log10(point.K)
		}
		if plotter.CheckFloats(point.K, point.Log) == nil {
			points = append(points, plotter.XY{X: point.K, Y: point.Log})
		}
	}
	if points == nil {
		return nil
	}
	line, marks, err := plotter.NewLinePoints(thinned(points))
	if err != nil {
		return err
	}
	colour := curveColours[curve.Colour%len(curveColours)]
	line.Color = colour
	line.Width = vg.Points(1.2)
	marks.GlyphStyle = draw.GlyphStyle{Color: colour, Radius: vg.Points(3), Shape: draw.CircleGlyph{}}
	if curve.Dashed {
		line.Dashes = []vg.Length{vg.Points(5), vg.Points(3)}
	}
	var drawn interface {
		plot.Plotter
		plot.Thumbnailer
	} = line
	if len(points) == 1 {
		drawn = marks
	}
	p.Add(drawn)
	if curve.Label != "" {
		p.Legend.Add(curve.Label, drawn)
	}
	return nil
}

// thinned keeps the lowest and highest point in each narrow strip, which looks
// the same as all of them and keeps the file of a long run small.
func thinned(points plotter.XYs) (kept plotter.XYs) {
	const strips = 400
	width := (points[len(points)-1].X - points[0].X) / strips
	for start := 0; start < len(points); {
		low := start
		high := start
		end := start + 1
		for ; end < len(points) && points[end].X < points[start].X+width; end++ {
			if points[end].Y < points[low].Y {
				low = end
			}
			if points[end].Y > points[high].Y {
				high = end
			}
		}
		kept = append(kept, points[min(low, high)])
		if low != high {
			kept = append(kept, points[max(low, high)])
		}
		start = end
	}
	return kept
}

// wholeTicks marks round whole numbers, in a format.
type wholeTicks struct{ format string }

func (t wholeTicks) Ticks(least, most float64) (ticks []plot.Tick) {
	const mostTicks = 9
	step := 1.0
	for i := 0; (most-least)/step > mostTicks; i++ {
		step *= [...]float64{2, 2.5, 2}[i%3] // 1, 2, 5, 10, 20, …
	}
	for i := range mostTicks + 1 {
		value := (math.Ceil(least/step) + float64(i)) * step
		if value <= most {
			ticks = append(ticks, plot.Tick{Value: value, Label: fmt.Sprintf(t.format, value)})
		}
	}
	return ticks
}
