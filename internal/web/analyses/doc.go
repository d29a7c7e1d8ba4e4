// Package analyses shows the results of the seasonality, mortality and pandemic analyses, each as the body of a page.
// It needs no request and no hub: the website reads the results and the reader's choices, and supplies the links.
package analyses
