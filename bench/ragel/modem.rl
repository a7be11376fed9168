// The six replies of `examples/specs/modem.fsm`, in ragel with actions. It adds up their fields.

#include <stddef.h>
#include <stdint.h>

%%{
    machine modem;
    alphtype unsigned char;

    action clear { value = 0; }
    action digit { value = value * 10 + (fc - '0'); is_bad |= value > 0xFFFF; }
    action hex { value = value * 16 + (fc <= '9' ? fc - '0' : fc - 'A' + 10); is_bad |= value > 0xFFFF; }
    action byte { fields += value; is_bad |= value > 0xFF; }
    action word { fields += value; }
    action begin { fields = 1; is_bad = 0; }
    action done { total += is_bad ? 0 : fields; }
    action data {
        length = 0;
        if (is_bad || value > sizeof body) { fgoto line; }
        if (value > 0) { fgoto payload; }
        total += 1;
    }
    action store {
        body[length++] = fc;
        if (length == value) { total += 1 + value + body[0]; fgoto main; }
    }
    action recover { fhold; fgoto line; }

    number = digit+ >clear $digit;
    area = ',"' [0-9A-F]+ >clear $hex %word '"';
    reply = 'OK\r\n' | '> '
        | '+CME ERROR: ' number %word '\r\n'
        | '+CSQ: ' number %byte ',' number %byte '\r\n'
        | '+CREG: ' number %byte area? '\r\n';

    payload := any* $store;
    line := [^\n]* '\n' @{ fgoto main; };
    main := ('\r\n' | (reply @done | '+IPD,' number ':' @data) >begin)* $lerr(recover);

    write data;
}%%

uint64_t ragel_modem(const unsigned char *p, size_t size, size_t chunk) {
    const unsigned char *end = p + size, *eof = NULL;
    unsigned char body[119];
    uint64_t total = 0, fields = 0;
    uint32_t value = 0, length = 0;
    int cs, is_bad = 0;
    %% write init;
    while (p < end) {
        const unsigned char *pe = (size_t)(end - p) < chunk ? end : p + chunk;
        %% write exec;
    }
    return total;
}
