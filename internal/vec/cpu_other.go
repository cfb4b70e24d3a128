//go:build !amd64 || purego

package vec

const hasAVX2, hasAVX512 = false, false
