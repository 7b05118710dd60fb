package org.gridvigil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A profile that failed the check on its own history is never used in silence. */
class FailedCheckTest {
    private static final String WARNING = "failed its check";

    @TempDir
    Path folder;

    private Path history(String name, String options) {
        Path file = folder.resolve(name);
        Run.of("simulate --grid ieee14 --steps 400" + options + " --out", file).succeeded();
        return file;
    }

    private Path attackedHistory() {
        return history("attacked.csv", " --attack fdi:meters=P:2-4,sigmas=20,start=340,end=380");
    }

    @Test
    void itWarnsInEveryCommandAndInTheReport() {
        Path profile = folder.resolve("profile.json");
        Path report = folder.resolve("report.html");
        Path clean = history("clean.csv", "");
        Run.of("calibrate --grid ieee14", attackedHistory(), "--out", profile).succeeded();

        Run detect = Run.of("detect --grid ieee14", clean, "--profile", profile, "--report", report)
                .succeeded();
        Run inspect =
                Run.of("inspect --grid ieee14", clean, "--profile", profile).succeeded();

        assertThat(detect.err()).containsOnlyOnce(WARNING);
        assertThat(inspect.err()).containsOnlyOnce(WARNING);
        assertThat(report).content().contains(WARNING);
    }

    @Test
    @Tag("slow")
    void theServiceSaysSoInItsStatus() throws IOException {
        Path profile = folder.resolve("profile.json");
        Run.of("calibrate --grid ieee14", attackedHistory(), "--out", profile).succeeded();

        try (Daemon service = new Daemon(
                folder,
                "serve --port 0 --grid ieee14 --source",
                history("clean.csv", ""),
                "--profile",
                profile,
                "--data",
                folder.resolve("data"))) {
            assertThat(service.json("api/status").get("profileCheckFailed").asBoolean())
                    .isTrue();
        }
    }

    @Test
    void strictRefusesItAndKeepsTheEarlierProfileWhichDoesNotWarn() throws IOException {
        Path profile = folder.resolve("profile.json");
        Path clean = history("clean.csv", "");
        Run.of("calibrate --strict --grid ieee14", clean, "--out", profile).succeeded();
        String earlier = Files.readString(profile);

        Run strict = Run.of("calibrate --strict --grid ieee14", attackedHistory(), "--out", profile);

        assertThat(strict.status()).isEqualTo(2);
        assertThat(strict.out()).contains("The check failed");
        assertThat(strict.err()).contains("attacked.csv", "was not written");
        assertThat(profile).hasContent(earlier);
        assertThat(Run.of("detect --grid ieee14", clean, "--profile", profile)
                        .succeeded()
                        .err())
                .isEmpty();
    }
}
