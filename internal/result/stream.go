package result

// A Stream is a table too long to keep, whose rows are made as they are written.
type Stream struct {
	Fields []Field
	// Rows calls write with each row in order, and stops at its first error. No cell
	// is null, and the slice is reused.
	Rows func(write func([]Cell) error) error
}

// A Field is a column of a stream.
type Field struct {
	Name string
	Type FieldType
}

// A FieldType is what all of a field's cells hold.
type FieldType int

// The types of field.
const (
	RealField FieldType = iota
	WholeField
	TextField
)
