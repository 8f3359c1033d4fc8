// Package promises holds only tests, of what lasts from release to release and
// of what every command and public package must do alike.
//
// For each release, testdata/COMMIT.calls lists command lines and HTTP requests,
// and testdata/COMMIT.jsonl has what that release made of them. To record that
// again, after adding a call:
//
//	go test ./internal/program/promises -run Recorded/COMMIT -release FOLDER -record
//
// FOLDER holds the release's programs. Given -release alone, the tests also
// check that those programs read the index files that today's write.
package promises
