package input

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode turns a file into text with \n line ends and composed accents. It reads
// UTF-8, and UTF-16 with a byte-order mark. Anything else is taken for
// Windows-1252, and guessed is then true.
func Decode(data []byte) (text string, guessed bool, err error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return "", false, errors.New("this is a workbook or an archive; want a text file, such as a sheet saved as CSV")
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")):
		data, err = unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Bytes(data)
	case !utf8.Valid(data):
		if line, mixed := strayByte(data); mixed {
			return "", false, fmt.Errorf("line %d is not UTF-8 though other text is; want the whole file in one encoding", line)
		}
		guessed = true
		data, err = charmap.Windows1252.NewDecoder().Bytes(data)
	}
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", false, errors.New("this is not readable text; want UTF-8, Windows-1252, or UTF-16 with a byte-order mark")
	}
	return norm.NFC.String(lineEnds.Replace(strings.TrimLeft(string(data), "\ufeff"))), guessed, nil
}

// strayByte finds the first byte that is not UTF-8, and reports whether such
// bytes are no more than the accented letters that are.
func strayByte(data []byte) (line int, mixed bool) {
	var valid, stray int
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if size > 1 {
			valid++
		} else if r == utf8.RuneError {
			if stray++; stray == 1 {
				line = 1 + bytes.Count(data[:i], []byte("\n"))
			}
		}
		i += size
	}
	return line, stray <= valid
}
