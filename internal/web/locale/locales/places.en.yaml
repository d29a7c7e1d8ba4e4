# Names of ISO 3166 codes, for hubs that give none.
iso.DE: Germany
iso.DE-BB: Brandenburg
iso.DE-BE: Berlin
iso.DE-BW: Baden-Württemberg
iso.DE-BY: Bavaria
iso.DE-HB: Bremen
iso.DE-HE: Hesse
iso.DE-HH: Hamburg
iso.DE-MV: Mecklenburg-Western Pomerania
iso.DE-NI: Lower Saxony
iso.DE-NW: North Rhine-Westphalia
iso.DE-RP: Rhineland-Palatinate
iso.DE-SH: Schleswig-Holstein
iso.DE-SL: Saarland
iso.DE-SN: Saxony
iso.DE-ST: Saxony-Anhalt
iso.DE-TH: Thuringia
