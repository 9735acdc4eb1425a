package notes;

import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Saves each argument as a note, and prints every note. */
@SpringBootApplication
public class NotesApplication {
    public static void main(String[] args) {
        SpringApplication.run(NotesApplication.class, args).close();
    }

    @Bean
    CommandLineRunner addAndList(Notes notes) {
        return args -> {
            for (String body : args) {
                notes.save(new Note(null, body));
            }
            notes.findAllByOrderById().forEach(note -> System.out.println(note.id() + ": " + note.body()));
        };
    }
}
