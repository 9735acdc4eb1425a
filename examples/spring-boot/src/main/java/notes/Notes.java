package notes;

import java.util.List;
import org.springframework.data.repository.CrudRepository;

interface Notes extends CrudRepository<Note, Long> {
    List<Note> findAllByOrderById();
}
