package mortality

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// describe lists the cells that have a rate.
func describe(d *Data) string {
	var cells []string
	for _, sex := range d.Sexes() {
		for _, region := range d.Regions() {
			for _, year := range d.Years() {
				for _, age := range d.Ages() {
					if rate := d.Rate(region, sex, year, age.Start); !math.IsNaN(rate) {
						cells = append(cells, fmt.Sprintf("%s %s %d %s=%v", region, sex, year, age, rate))
					}
				}
			}
		}
	}
	return strings.Join(cells, "; ")
}

func hmd(title, header string, rows ...string) string {
	return "Atlantis, " + title + "\tLast modified: 01 Jan 2020;  Methods Protocol: v6 (2017)\r\n\r\n  " + header + "\r\n  " + strings.Join(rows, "\r\n  ") + "\r\n"
}

const hmdSexes = "Year      Age     Female    Male    Total"

func TestReadLayouts(t *testing.T) {
	t.Parallel()
	const groups = "all all 2000 0=0.01; all all 2000 1-4=0.002; all all 2000 5+=0.03"
	for content, want := range map[string]string{
		"year,age_start,age_end,rate\n2000,0,1,0.01\n2000,1,5,0.002\n2000,5,,0.03":                      groups,
		"year,age_start,age_end,rate\n2000,0,0,0.01\n2000,1,4,0.002\n2000,5,Inf,0.03":                   groups,
		"Rates\n\nAge group;Year;mx\n5+;2000;0,03\n<1;2000;0,01\n1-4;2000;0,002":                        groups,
		"year,age,deaths,population\n2000,0,1,100\n2000,1,2,1000\n2000,5+,3,100":                        groups,
		"year,age,deaths,exposure\n2000,0,1,100\n2000,1-4,2,1000\n2000,5+,3,100\n2001,0,0,0":            groups,
		"year,age,rate\n2000,60,0.01\n2000,65,0\n2001,60,NA":                                            "all all 2000 60-64=0.01; all all 2000 65-69=0",
		"region,sex,year,age,rate\n06,1,2000,0,0.01\nNA,2,2000,1,0.02":                                  "06 1 2000 0=0.01; NA 2 2000 1=0.02",
		"year,age_start,age_end,rate\n2000,0,0.02,1.5\n2000,0.02,1,0.01":                                "all all 2000 0 to 0.02=1.5; all all 2000 0.02 to 1=0.01",
		"PopName,Sex,Year,Age,mx,lx,Lx\nAK,m,2000,0,0.01,1,2":                                           "AK m 2000 0=0.01",
		"PopName Sex Year Age mx\nAK f 2000 0 0.01":                                                     "AK f 2000 0=0.01",
		hmd("Life tables (period 5x1), Females", "Year  Age  mx  qx  lx  Lx", "2000  1-4  0.002 1 2 3"): "Atlantis female 2000 1-4=0.002",
		hmd("Death rates (period 1x1), ", hmdSexes, "2000  109  0.500  .  0.500", "2000  110+  6.000  .  ."): "Atlantis female 2000 109=0.5; " +
			"Atlantis female 2000 110+=6; Atlantis total 2000 109=0.5",
	} {
		if data, err := Read("f", []byte(content)); err != nil {
			t.Errorf("%q: %v", content, err)
		} else if got := describe(data); got != want {
			t.Errorf("%q gave\n%s, want\n%s", content, got, want)
		}
	}
}

func TestReadCounts(t *testing.T) {
	t.Parallel()
	deaths := []byte(hmd("Deaths (period 1x1), ", hmdSexes, "2000  0  10.00  .  .", "2001  0  30.00  .  ."))
	for _, exposure := range []string{
		hmd("Exposure to risk (period 1x1), ", hmdSexes, "2000  0  1000.00  1.00  1.00", "2001  0  2000.00  1.00  1.00"),
		hmd("Population size (1-year)", hmdSexes, "2000  0  900.00  .  .", "2001-  0  1100.00  .  .", "2001+  0  1900.00  .  .", "2002  0  2100.00  .  ."),
		"region,sex,year,age,population\nAtlantis,female,2000,0,1000\nAtlantis,female,2001,0,2000",
	} {
		const want = "Atlantis female 2000 0=0.01; Atlantis female 2001 0=0.015"
		if got := describe(must(ReadCounts("d", deaths, "e", []byte(exposure)))(t)); got != want {
			t.Errorf("%q gave %s", exposure, got)
		}
	}
	for want, exposure := range map[string]string{
		"e: its title says that it does not have exposure": string(deaths),
		`d:4: e has no exposure for region "Atlantis"`:     hmd("Exposure to risk (period 5x1), ", hmdSexes, "2000  0-4  1000.00  .  ."),
	} {
		if _, err := ReadCounts("d", deaths, "e", []byte(exposure)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestReadNamesTheFault(t *testing.T) {
	t.Parallel()
	const rates, counts = "year,age,rate\n", "year,age,deaths,exposure\n"
	for want, content := range map[string]string{
		"f:3: the ages 3-9 overlap the ages 0-4 (f:2)":                    "year,age_start,age_end,rate\n2000,0,5,0.1\n2000,3,10,0.1",
		"f:3: the ages 85-89 overlap the ages 80+ (f:2)":                  rates + "2000,80+,0.1\n2001,85-89,0.1",
		`f:4: region "all", sex "all", 2000, age 0 is a duplicate of f:2`: rates + "2000,0,0.1\n2000,1,0.1\n2000,0,0.2",
		"f:2: deaths: -3 is negative":                                     counts + "2000,0,-3,100",
		"f:2: 300 deaths at age 40 are too many":                          counts + "2000,40,300,100",
		"f:2: 1 deaths at age 40 are too many":                            counts + "2000,40,1,0",
		"f:2: rate: 210.5 at age 40 is too high":                          rates + "2000,40,210.5",
		`f:2: rate: "Inf" is not a finite number`:                         rates + "2000,40,Inf",
		`f:2: age: "Total" is not an age`:                                 rates + "2000,Total,0.1",
		`f:2: age_end: "3" is not an age above 5`:                         "year,age_start,age_end,rate\n2000,5,3,0.1",
		`f:2: year: "2000-2004" is not a year`:                            rates + "2000-2004,0,0.1",
		"f:2: region is empty":                                            "region,year,age,rate\n,2000,0,0.1",
		"f:1: the header lacks year":                                      "age,rate\n0,0.1",
		"has no rate":                                                     "year,age,value\n2000,0,0.1",
		`f:3: the region "A–B" is spelled "A-B" on line 2`:                "region,year,age,rate\nA-B,2000,0,0.1\nA–B,2001,0,0.1",
		`f:3: the sex "Male" is spelled "male" on line 2`:                 "sex,year,age,rate\nmale,2000,0,0.1\nMale,2001,0,0.1",
		"no rows":                     rates,
		"deaths, but no exposure":     hmd("Deaths (period 1x1), ", hmdSexes, "2000  0  1.00  1.00  2.00"),
		"cohorts":                     hmd("Death rates (cohort 1x1), ", hmdSexes, "2000  0  0.1  0.1  0.1"),
		"f:5: male: -0.1 is negative": hmd("Death rates (period 1x1), ", hmdSexes, "2000  0  .  .  .", "2000  1  .  -0.1  ."),
	} {
		if _, err := Read("f", []byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestReadAdjacency(t *testing.T) {
	t.Parallel()
	data := must(Read("f", []byte("region,year,age,rate\nnorth,2000,0,0.1\nsouth,2000,0,0.1\nisland,2000,0,0.1")))(t)
	for rows, want := range map[string]string{
		"north,south\nisland,": "[{north south}] <nil>",
		"north,suoth":          `a:2: the region "suoth" is unknown: it has no death rates; did you mean "south"?`,
		"north,north":          `a:2: "north" is given as its own neighbour`,
	} {
		if got := fmt.Sprintln(ReadAdjacency("a", []byte("region_a,region_b\n"+rows), data)); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
