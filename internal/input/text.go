package input

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// Decode turns a file into text with \n line ends and composed accents. It reads
// UTF-8 and UTF-16. Anything else is taken for Windows-1252, and guessed is then true.
func Decode(data []byte) (text string, guessed bool, err error) {
	starts := func(marks ...string) bool {
		return slices.ContainsFunc(marks, func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) })
	}
	// Without a byte-order mark, UTF-16 shows by the zero in each Latin letter.
	wide := len(data) >= 4 && len(data)%2 == 0 && bytes.Count(data, []byte{0}) >= len(data)*2/5
	switch {
	case starts("\xd0\xcf\x11\xe0"):
		return "", false, errors.New("this is an .xls workbook, or one with a password; want it saved as .xlsx with none, or as CSV")
	case starts("PK\x03\x04", "\x1f\x8b", "%PDF-"):
		return "", false, errors.New("this is a workbook, an archive or a PDF; want a text file")
	case starts("\xff\xfe", "\xfe\xff") || wide && data[1] == 0:
		data, err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case wide && data[0] == 0:
		data, err = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Bytes(data)
	case !utf8.Valid(data):
		if line, mixed := strayByte(data); mixed {
			return "", false, fmt.Errorf("line %d is not UTF-8 though other text is; want the whole file in one encoding", line)
		}
		guessed = true
		data, err = charmap.Windows1252.NewDecoder().Bytes(data)
	}
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", false, errors.New("this is not readable text; want UTF-8, UTF-16 or Windows-1252")
	}
	text = strings.TrimSuffix(strings.TrimLeft(string(data), "\ufeff"), "\x1a") // the latter ends a file from DOS
	return norm.NFC.String(lineEnds.Replace(text)), guessed, nil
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
