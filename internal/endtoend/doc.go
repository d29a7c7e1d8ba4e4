// Package endtoend has only tests. They push files to a real repository, run the daemon on a fake clock, and read its website.
package endtoend
