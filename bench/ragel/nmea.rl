// The sentences of `examples/specs/gnss.fsm`, in ragel with actions. It adds up their fields.

#include <stddef.h>
#include <stdint.h>

%%{
    machine nmea;
    alphtype unsigned char;

    action begin { sum = 0; fields = 1; }
    action sum { sum ^= fc; }
    action clear { value = 0; scale = 1; is_negative = 0; }
    action digit { value = value * 10 + (fc - '0'); }
    action place { scale *= 10; }
    action minus { is_negative = 1; }
    action whole { fields += value; }
    action single { fields += rounded((float)value / scale * (is_negative ? -1 : 1), 100); }
    action double { fields += rounded((double)value / scale, 100); }
    action degrees { degrees = value; }
    action side {
        double size = degrees + (double)value / scale / 60;
        fields += rounded(fc == 'S' || fc == 'W' ? -size : size, 6e6);
    }
    action valid { fields += fc != 'V'; }
    action hex { value = value * 16 + (fc <= '9' ? fc - '0' : (fc | 32) - 'a' + 10); }
    action done { total += value == sum ? fields : 0; }
    action recover { fhold; fgoto noise; }

    digits = digit+ $digit;
    fraction = '.' digit+ $digit $place;
    whole = digits >clear %whole;
    decimal = ('-'? $minus digits fraction?) >clear %single;
    two = digit{2} >clear $digit;
    pair = digit >clear @digit digit @digit @whole;
    time = pair pair (two fraction?) %double;
    minutes = digit >degrees >clear @digit digit @digit fraction;
    latitude = two minutes ',' [NS] @side | ',';
    longitude = digit{3} >clear $digit minutes ',' [EW] @side | ',';
    rest = (print - [$*])*;

    gga = 'GGA,' time? ',' latitude ',' longitude ',' whole ',' whole? ',' decimal? ',' decimal? ',' 'M'? ',' decimal? ',' rest;
    rmc = 'RMC,' time? ',' [ADV] @valid ',' latitude ',' longitude ',' decimal? ',' decimal? ',' (pair pair pair)? ',' rest;
    gsv = 'GSV' (',' whole?)*;
    other = rest - (upper{2} ('GGA' | 'RMC' | 'GSV') any*);
    body = upper{2} (gga | rmc | gsv) | other;

    noise := [^$]* '$' @{ fhold; fgoto main; };
    main := ('$' @begin body $sum '*' xdigit{2} >clear $hex '\r'? '\n' @done)* $lerr(recover);

    write data;
}%%

static inline uint64_t rounded(double value, double factor) {
    return (int64_t)((value + 1000) * factor + 0.5);
}

uint64_t ragel_nmea(const unsigned char *p, size_t size, size_t chunk) {
    const unsigned char *end = p + size, *eof = NULL;
    uint64_t total = 0, fields = 0;
    int64_t value = 0, scale = 1, degrees = 0;
    unsigned char sum = 0;
    int cs, is_negative = 0;
    %% write init;
    while (p < end) {
        const unsigned char *pe = (size_t)(end - p) < chunk ? end : p + chunk;
        %% write exec;
    }
    return total;
}
