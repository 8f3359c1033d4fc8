// Package query answers community key-members searches from an index file.
//
// For query nodes Q, k is the largest level at which one class of the k-truss
// touches all of Q. The community is the union of such classes, key_k is the
// largest trussness in it, and the key-members are the endpoints of its edges
// of that trussness. Under the model [Core], the k-core takes the truss's place.
//
// Make an engine [FromEdges] in memory, [OpenGraph] a graph file, or [Open] an
// index that cks-index or [WriteIndex] built, and call [Engine.Search]. For the
// key people around a node, set [Request.Scope] to [Circle]: on the whole graph,
// most nodes share one answer.
//
// Opening reads only the file's metadata, and an exact answer is a look-up
// of a few microseconds. An [Engine] is safe for concurrent use.
//
// A query with no answer is not an error: see [Result.Status]. Errors are for
// a bad request, a damaged file and a cancelled context.
package query
