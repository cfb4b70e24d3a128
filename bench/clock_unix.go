//go:build unix

package main

import (
	"syscall"
	"time"
)

// processorTime is this process's so far, in user and system mode.
func processorTime() (time.Duration, error) {
	var usage syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), err
}
