package sim

import "encoding/binary"

// An encoder and a decoder handle little-endian values of fixed size, and lists
// of them that start with their length. Both remember a failure.
type encoder struct {
	data []byte
	err  error
}

func put[T any](e *encoder, value T) {
	if e.err == nil {
		e.data, e.err = binary.Append(e.data, binary.LittleEndian, value)
	}
}

func putList[T any](e *encoder, list []T) {
	put(e, int64(len(list)))
	put(e, list)
}

// putPair spares the bulk of a large shard the reflection that put needs.
func (e *encoder) putPair(a, b uint64) {
	e.data = binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(e.data, a), b)
}

type decoder struct {
	data   []byte
	failed bool
}

func (d *decoder) require(ok bool) { d.failed = d.failed || !ok }

func (d *decoder) read(into any) {
	if !d.failed {
		n, err := binary.Decode(d.data, binary.LittleEndian, into)
		d.data, d.failed = d.data[n:], err != nil
	}
}

func get[T any](d *decoder) (value T) {
	d.read(&value)
	return value
}

func getList[T any](d *decoder) []T {
	var element T
	length := get[int64](d)
	d.require(length >= 0 && length <= int64(len(d.data)/binary.Size(element)))
	if d.failed || length == 0 {
		return nil
	}
	list := make([]T, length)
	d.read(list)
	return list
}
