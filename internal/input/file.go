package input

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// GuessedEncoding is the warning for a file that Decode took for Windows-1252.
const GuessedEncoding = "this is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8"

// ReadFile reads no further than a limit. Its errors leave the file's name to the caller.
func ReadFile(name string, maxBytes int64) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, Cause(err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	tooLarge := fmt.Errorf("the file is over %d MB; want at most that", maxBytes>>20)
	if info, err := file.Stat(); err == nil && info.Size() > maxBytes {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, maxBytes+1)) // a pipe has no size
	if int64(len(data)) > maxBytes {
		return nil, tooLarge
	}
	return data, Cause(err)
}

// Cause drops the operation and the path from an error of the file system.
func Cause(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}

// Hash is the SHA-256 by which a run records an input.
func Hash(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
