package chart

import (
	"encoding/xml"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/halley-risk/halley/internal/result"
)

type drawing struct {
	Paths []struct {
		D     string `xml:"d,attr"`
		Style string `xml:"style,attr"`
	} `xml:"g>path"`
	Texts []struct {
		Y    float64 `xml:"y,attr"`
		Text string  `xml:",chardata"`
	} `xml:"g>text"`
}

func parsed(t *testing.T, c result.Chart) (d drawing) {
	t.Helper()
	f, drawn, err := Draw(c, strings.Clone)
	if err != nil || !drawn || regexp.MustCompile(`NaN|Inf`).MatchString(string(f.SVG)) {
		t.Fatalf("drawn %v, %v: %s", drawn, err, f.SVG)
	}
	if err := xml.Unmarshal([]byte(f.SVG), &d); err != nil {
		t.Fatal(err)
	}
	return d
}

// corners returns the first and third points of each path with a style.
func (d drawing) corners(style string) (all [][4]float64) {
	for _, p := range d.Paths {
		if numbers := regexp.MustCompile(`[\d.]+`).FindAllString(p.D, -1); strings.Contains(p.Style, style) {
			var c [4]float64
			for i, k := range []int{0, 1, len(numbers) / 2, len(numbers)/2 + 1} {
				c[i], _ = strconv.ParseFloat(numbers[k], 64)
			}
			all = append(all, c)
		}
	}
	return all
}

func TestABarEndsAtItsValueBesideItsName(t *testing.T) {
	d := parsed(t, result.Chart{X: result.Axis{Percent: true}, Categories: []string{"top", "bottom"},
		Series: []result.Series{{Style: result.Bars, Points: []result.Point{{X: 0.02, Y: 0}, {X: 0.05, Y: 1}}}}})
	var labels []string
	heights := map[string]float64{}
	for _, text := range d.Texts {
		labels, heights[text.Text] = append(labels, text.Text), -text.Y
	}
	if want := []string{"0%", "1%", "2%", "3%", "4%", "5%", "top", "bottom"}; !slices.Equal(labels, want) || heights["top"] < heights["bottom"] {
		t.Fatalf("the labels are %q, at %v", labels, heights)
	}
	bars, gridlines := d.corners("fill:#7FA8D1"), d.corners("stroke:#DDE2E8")
	for i, want := range []struct {
		name string
		tick int
	}{{"top", 2}, {"bottom", 5}} {
		bar, height := bars[i], heights[want.name]
		if bar[0] != gridlines[0][0] || bar[2] != gridlines[want.tick][0] || height < bar[3] || height > bar[1] {
			t.Errorf("bar %s is %v, with its name at %v and gridlines %v", want.name, bar, height, gridlines)
		}
	}
}

func TestAnyValuesGiveAnAxisOfDistinctLabels(t *testing.T) {
	for _, values := range [][]float64{
		{0}, {7}, {0, 0}, {1, 1 + 1e-15}, {1, 1 + 1e-8}, {0, 1e-320}, {0, 3e-17}, {-1e299, 1e299}, {1e15, 1.0001e15}, {-5, -4.99}, {1, math.NaN(), math.Inf(1)},
	} {
		var points []result.Point
		for _, y := range values {
			points = append(points, result.Point{X: 2026, Y: y, Lower: math.NaN()})
		}
		var labels []string
		for _, text := range parsed(t, result.Chart{X: result.Axis{Whole: true}, Series: []result.Series{{Points: points}}}).Texts {
			labels = append(labels, text.Text)
		}
		if len(labels) < 5 || labels[1] != "2026" || len(slices.Compact(slices.Clone(labels))) != len(labels) {
			t.Errorf("%v has the labels %q", values, labels)
		}
	}
	if _, drawn, err := Draw(result.Chart{Series: []result.Series{{Points: []result.Point{{Y: math.NaN()}}}}}, strings.Clone); drawn || err != nil {
		t.Errorf("with nothing to draw: %v, %v", drawn, err)
	}
}
