// Package manual has no code. Its tests run the commands of the README and of the pages under docs,
// and follow their links.
package manual
