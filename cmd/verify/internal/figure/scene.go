package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// mostLabelled is the number of atoms above which only the face's are numbered.
const mostLabelled = 32

// A scene is everything in the picture of a polytope. It is a plot.Plotter that
// ignores the plot's axes, since it must keep one scale in both directions.
type scene struct {
	points              []r3.Vec
	whole, face, others body
	near, far           r3.Vec
	view                view
}

// An ink is how one body is drawn.
type ink struct {
	color   color.NRGBA
	width   vg.Length
	opacity uint8 // of the fill
}

// The colours are Okabe and Ito's, which colour-blind readers can tell apart.
var (
	wholeInk   = ink{color: color.NRGBA{R: 90, G: 90, B: 90, A: 255}, width: 0.9, opacity: 14}
	othersInk  = ink{color: color.NRGBA{G: 114, B: 178, A: 255}, width: 0.9, opacity: 50}
	faceInk    = ink{color: color.NRGBA{R: 213, G: 94, A: 255}, width: 2.6, opacity: 80}
	segmentInk = ink{color: color.NRGBA{A: 255}, width: 2}
)

func (i ink) line() draw.LineStyle { return draw.LineStyle{Color: i.color, Width: i.width} }

func (i ink) dot(radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: i.color, Radius: radius, Shape: draw.CircleGlyph{}}
}

func (i ink) fill() color.NRGBA {
	i.color.A = i.opacity
	return i.color
}

func (s *scene) plot(title string) *plot.Plot {
	p := plot.New()
	p.Title.Text = title
	p.HideAxes()
	p.Add(s)
	p.Legend.TextStyle.Font.Size = 9
	p.Legend.Padding = 4
	p.Legend.Add("polytope", &plotter.Polygon{Color: wholeInk.fill(), LineStyle: wholeInk.line()})
	p.Legend.Add("hull of the other atoms", &plotter.Polygon{Color: othersInk.fill(), LineStyle: othersInk.line()})
	p.Legend.Add("minimising face", &plotter.Line{LineStyle: faceInk.line()})
	p.Legend.Add("shortest segment", &plotter.Line{LineStyle: segmentInk.line()})
	return p
}

// Plot implements plot.Plotter.
func (s *scene) Plot(c draw.Canvas, p *plot.Plot) {
	const legendWidth = 1.5 * vg.Inch
	const border = vg.Inch / 4
	at := s.fit(draw.Crop(c, border, -legendWidth-border, border, -border).Rectangle)
	points := make([]vg.Point, len(s.points))
	for i, point := range s.points {
		points[i] = at(point)
	}
	s.drawBody(c, points, s.whole, wholeInk)
	s.drawBody(c, points, s.others, othersInk)
	s.drawBody(c, points, s.face, faceInk)
	s.drawAtoms(c, points)
	c.StrokeLines(segmentInk.line(), []vg.Point{at(s.near), at(s.far)})
	c.DrawGlyph(segmentInk.dot(2), at(s.near))
	c.DrawGlyph(segmentInk.dot(2), at(s.far))
	s.drawNumbers(c, points, p.Legend.TextStyle)
}

func (s *scene) drawAtoms(c draw.Canvas, points []vg.Point) {
	dotted := s.others.atoms
	radius := vg.Length(2.5)
	if s.crowded() {
		radius = 1
		if s.whole.solid() {
			dotted = nil // those at the back would show through
		}
	}
	for _, i := range dotted {
		c.DrawGlyph(othersInk.dot(radius), points[i])
	}
	for _, i := range s.face.atoms {
		c.DrawGlyph(faceInk.dot(4), points[i])
	}
}

// drawNumbers gives a repeated atom its first number only.
func (s *scene) drawNumbers(c draw.Canvas, points []vg.Point, style draw.TextStyle) {
	labelled := s.whole.atoms
	if s.crowded() {
		labelled = s.face.atoms[:min(len(s.face.atoms), mostLabelled)]
	}
	style.XAlign = draw.XCenter
	style.YAlign = draw.YCenter
	for k, i := range labelled {
		if slices.ContainsFunc(labelled[:k], func(j int) bool { return s.points[j] == s.points[i] }) {
			continue
		}
		c.FillText(style, points[i].Add(s.freeDirection(points, i).Scale(11)), strconv.Itoa(i+1))
	}
}

func (s *scene) crowded() bool { return len(s.points) > mostLabelled }

// freeDirection returns the unit vector that halves the widest gap between an atom's edges.
func (s *scene) freeDirection(points []vg.Point, atom int) vg.Point {
	var angles []float64
	for _, e := range slices.Concat(s.whole.edges, s.others.edges) {
		if e.from == atom || e.to == atom {
			other := e.from + e.to - atom
			along := points[other].Sub(points[atom])
			angles = append(angles, math.Atan2(float64(along.Y), float64(along.X)))
		}
	}
	slices.Sort(angles)
	widest := 0.0
	middle := math.Pi / 4
	for k, angle := range angles {
		next := angles[0] + 2*math.Pi
		if k+1 < len(angles) {
			next = angles[k+1]
		}
		if next-angle > widest {
			widest = next - angle
			middle = (angle + next) / 2
		}
	}
	return vg.Point{X: vg.Length(math.Cos(middle)), Y: vg.Length(math.Sin(middle))}
}

// fit returns the map from space to the page that centres the atoms in an area.
func (s *scene) fit(area vg.Rectangle) func(r3.Vec) vg.Point {
	low := s.view.project(s.points[0])
	high := low
	for _, point := range s.points {
		q := s.view.project(point)
		low = r3.Vec{X: min(low.X, q.X), Y: min(low.Y, q.Y)}
		high = r3.Vec{X: max(high.X, q.X), Y: max(high.Y, q.Y)}
	}
	size := area.Size()
	middle := r3.Scale(0.5, r3.Add(low, high))
	scale := 1 / max((high.X-low.X)/float64(size.X), (high.Y-low.Y)/float64(size.Y))
	return func(point r3.Vec) vg.Point {
		q := r3.Scale(scale, r3.Sub(s.view.project(point), middle))
		return area.Min.Add(size.Scale(0.5)).Add(vg.Point{X: vg.Length(q.X), Y: vg.Length(q.Y)})
	}
}

func (s *scene) drawBody(c draw.Canvas, points []vg.Point, b body, i ink) {
	corners := make([]vg.Point, len(b.atoms))
	for k, atom := range b.atoms {
		corners[k] = points[atom]
	}
	shape := outline(corners)
	if len(shape) > 2 {
		c.FillPolygon(i.fill(), shape)
	}
	crowded := s.crowded() && b.solid()
	for _, e := range b.edges {
		style := i.line()
		if crowded {
			style.Width /= 2
		}
		if s.view.hides(e) {
			if crowded {
				continue
			}
			style.Width *= 0.6
			style.Dashes = []vg.Length{3, 3}
		}
		c.StrokeLines(style, []vg.Point{points[e.from], points[e.to]})
	}
}

// outline returns the corners of the points' hull in order, by Andrew's monotone chain.
func outline(points []vg.Point) (corners []vg.Point) {
	slices.SortFunc(points, func(a, b vg.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	for range 2 { // the lower half, then the upper
		var chain []vg.Point
		for _, point := range points {
			for n := len(chain); n >= 2 && !turnsLeft(chain[n-2], chain[n-1], point); n-- {
				chain = chain[:n-1]
			}
			chain = append(chain, point)
		}
		corners = append(corners, chain[:len(chain)-1]...)
		slices.Reverse(points)
	}
	return corners
}

func turnsLeft(a, b, c vg.Point) bool { return (b.X-a.X)*(c.Y-a.Y) > (b.Y-a.Y)*(c.X-a.X) }
