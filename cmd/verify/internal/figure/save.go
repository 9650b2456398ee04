// Package figure draws polycond's pictures with gonum/plot.
package figure

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The size of every figure.
const (
	pageWidth  = 6.4 * vg.Inch
	pageHeight = 4.8 * vg.Inch
)

const (
	margin      = vg.Inch / 8
	dotsPerInch = 144
)

// CheckName reports an error unless [Render] knows the extension of name.
func CheckName(name string) error {
	_, err := canvasFor(name)
	return err
}

// Render draws p to w as SVG, PNG or PDF, according to the extension of name.
func Render(w io.Writer, p *plot.Plot, name string) error {
	canvas, err := canvasFor(name)
	if err != nil {
		return err
	}
	page := draw.New(canvas)
	page.SetColor(p.BackgroundColor)
	page.Fill(page.Path())
	p.Draw(draw.Crop(page, margin, -margin, margin, -margin))
	_, err = canvas.WriteTo(w)
	return err
}

func canvasFor(name string) (vg.CanvasWriterTo, error) {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".svg":
		return vgsvg.New(pageWidth, pageHeight), nil
	case ".png":
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(pageWidth, pageHeight), vgimg.UseDPI(dotsPerInch))}, nil
	case ".pdf":
		return vgpdf.New(pageWidth, pageHeight), nil
	}
	return nil, fmt.Errorf("cannot draw %s: the name must end in .svg, .png or .pdf", name)
}
