package notes;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.List;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Saves each argument as a note, and prints every note. Given {@code -}, it does that for each line that it reads. */
@SpringBootApplication
public class NotesApplication {
    public static void main(String[] args) {
        SpringApplication.run(NotesApplication.class, args).close();
    }

    @Bean
    CommandLineRunner addAndList(Notes notes) {
        return args -> {
            if (List.of(args).equals(List.of("-"))) {
                BufferedReader input = new BufferedReader(new InputStreamReader(System.in, Charset.defaultCharset()));
                input.lines().forEach(line -> add(notes, line));
            } else {
                add(notes, args);
            }
        };
    }

    private static void add(Notes notes, String... bodies) {
        for (String body : bodies) {
            notes.save(new Note(null, body));
        }
        notes.findAllByOrderById().forEach(note -> System.out.println(note.id() + ": " + note.body()));
    }
}
