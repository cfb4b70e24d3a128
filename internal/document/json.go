package document

import (
	"bytes"
	"encoding/json"
)

// MarshalJSON keeps the order of keys.
func (n *Node) MarshalJSON() ([]byte, error) {
	switch {
	case n.Kind == Null:
		return []byte("null"), nil
	case n.Number != "":
		return []byte(n.Number), nil
	case n.Kind == Scalar:
		return json.Marshal(n.Text)
	case n.Kind == List:
		return json.Marshal(append([]*Node{}, n.Items...))
	}
	members := make([][]byte, len(n.Entries))
	for i, e := range n.Entries {
		key, err := json.Marshal(e.Key)
		if err != nil {
			return nil, err
		}
		value, err := e.Value.MarshalJSON()
		if err != nil {
			return nil, err
		}
		members[i] = append(append(key, ':'), value...)
	}
	return append(append([]byte{'{'}, bytes.Join(members, []byte{','})...), '}'), nil
}
