// Package query answers community key-members searches from an index file.
//
// For query nodes Q, k is the largest level at which one class of the k-truss
// touches all of Q. The community is the union of such classes, key_k is the
// largest trussness in it, and the key-members are the endpoints of its edges
// of that trussness.
//
// [Open] an index that cks-index built, or [OpenGraph] a graph file, and call
// [Engine.Search]. Opening reads only the file's metadata, and an exact answer
// is a look-up of a few microseconds. An [Engine] is safe for concurrent use.
//
// A query with no answer is not an error: see [Result.Status]. Errors are for
// a bad request, a damaged file and a cancelled context.
package query
