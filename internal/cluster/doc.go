// Package cluster keeps a run in a folder, so that it can be resumed, split into shards
// and merged, and hands those shards to Slurm. docs/formats.md describes the files.
//
// Every file is complete in itself, says which run it belongs to, and is replaced in
// one step. Locks only spare wasted work: where a shared file system ignores them, two
// processes can still only replace one sound file with another.
package cluster
