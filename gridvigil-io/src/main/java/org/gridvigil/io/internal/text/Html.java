package org.gridvigil.io.internal.text;

/** A page in the product's style, whose values are always escaped. */
public final class Html {
    private final StringBuilder body = new StringBuilder();

    /** Appends markup, with each value escaped into its {@code %s}. */
    public void add(String markup, Object... values) {
        String[] parts = markup.split("%s", -1);
        for (int index = 0; index < values.length; index++) {
            body.append(parts[index]).append(escape(values[index].toString()));
        }
        body.append(parts[values.length]).append('\n');
    }

    private static String escape(String text) {
        return Text.printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    /** Returns the whole page, which may load only what {@code policy} allows. The last three are not escaped. */
    public String document(String title, String policy, String styles, String scripts) {
        return String.join(
                "\n",
                "<!DOCTYPE html><html lang=en><meta charset=utf-8><meta name=viewport content='width=device-width,initial-scale=1'>",
                "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; style-src 'unsafe-inline'; "
                        + policy + "\">",
                "<title>" + escape(title) + "</title>",
                "<style>" + styles + TextFiles.resource("/org/gridvigil/io/page.css") + "</style>",
                "<main>" + body
                        + "<footer>The method is after Kurt, Yılmaz and Wang, “Real-Time Detection of Hybrid and Stealthy Cyber-Attacks in Smart Grid”.</footer></main>",
                scripts + "</html>\n");
    }
}
