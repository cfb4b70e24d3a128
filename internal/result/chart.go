package result

// A Chart is series and bands on a pair of axes. It says what to draw, and leaves
// colours and sizes to the report.
type Chart struct {
	Title string
	Note  string // how to read it, and what it leaves out
	X, Y  Axis
	// Categories name the rows of a chart that lies on its side, from the top. A
	// point's Y is then an index into them, and its interval is about X.
	Categories []string
	Bands      []Band // the widest first
	Series     []Series
	Marks      []Mark // from left to right
}

// An Axis has a Label that gives its unit.
type Axis struct {
	Label   string
	Percent bool // values are fractions, shown in per cent
	Whole   bool // values are years or ages, so ticks are whole numbers
	// Reference is a value to rule a line at, such as a ratio of 1.
	Reference *float64
}

// A Band is the area between its points' Lower and Upper.
type Band struct {
	Name   string
	Points []Point
}

// A Series is points drawn in one style.
type Series struct {
	Name   string
	Style  Style
	Points []Point
}

// A Style is a way to draw a series.
type Style int

// The styles.
const (
	Line Style = iota
	DashedLine
	Dots
	Bars // from 0
)

// A Point has an error bar if Lower is below Upper.
type Point struct {
	X, Y         float64
	Lower, Upper float64
	Alert        bool // failed a check
}

// A Mark is a labelled value on the X axis, such as a percentile.
type Mark struct {
	X     float64
	Label string // a few characters
	Text  string // the label and the value in full
}
